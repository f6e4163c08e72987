using System.Collections.ObjectModel;

namespace Completion.Cli.Commands.Sweep;

/// <summary>One run of a sweep. <paramref name="Number"/> counts from 1; there is a value for each variation.</summary>
internal sealed record Trial(int Number, IReadOnlyList<string> Values)
{
    /// <summary>What the stages measured. Where two used one name, the later counts.</summary>
    public IReadOnlyDictionary<string, double> Figures { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public CompletionException? Failure { get; init; }

    /// <summary>The result's name in the sweep's folder.</summary>
    public string File => $"results/{Number:000}.png";

    public string Label => string.Join(' ', Values);

    public string Remarks => Failure?.Message ?? string.Join(' ', Warnings);

    public double this[string figure] => Figures.GetValueOrDefault(figure, double.NaN);
}

/// <summary>A finished sweep, judged by the figure named <paramref name="By"/>.</summary>
internal sealed record SweepResult(string Pipeline, IReadOnlyList<Variation> Variations, IReadOnlyList<Trial> Trials, string By)
{
    public IReadOnlyList<string> FigureNames => [.. Trials.SelectMany(trial => trial.Figures.Keys).Distinct()];

    /// <summary>The run with the greatest PSNR or SSIM, or the least of any other figure.</summary>
    public Trial? Best => Trials.Where(trial => !double.IsNaN(trial[By])).MinBy(trial => IsLikeness ? -trial[By] : trial[By]);

    private bool IsLikeness => By.EndsWith("psnr", StringComparison.Ordinal) || By.EndsWith("ssim", StringComparison.Ordinal);
}
