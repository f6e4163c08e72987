using System.Collections.ObjectModel;

namespace Completion.Cli.Commands.Sweep;

/// <summary>One run of a sweep. <paramref name="Number"/> counts from 1; there is a value for each variation.</summary>
internal sealed record Trial(int Number, IReadOnlyList<string> Values)
{
    /// <summary>What the stages measured. Where two used one name, the later counts.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>What the figures mean, where their stages say.</summary>
    public IReadOnlyDictionary<string, string> Meanings { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public CompletionException? Failure { get; init; }

    /// <summary>The result's name in the sweep's folder.</summary>
    public string File => $"results/{Number:000}.png";

    public string CloseUpFile => $"close-ups/{Number:000}.png";

    public string Label => string.Join(' ', Values);

    public string Status => Failure is null ? "done" : "failed";

    public string Remarks => Failure?.Message ?? string.Join(' ', Warnings);

    public double this[string figure] => Figures.GetValueOrDefault(figure, double.NaN);
}
