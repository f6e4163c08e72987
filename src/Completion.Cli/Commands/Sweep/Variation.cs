using System.Globalization;
using System.Text.RegularExpressions;
using Completion.Engine;
using Completion.Engine.Loading;

namespace Completion.Cli.Commands.Sweep;

/// <summary>An option, as <c>ID.OPTION</c>, and the values that a sweep gives it.</summary>
internal sealed partial record Variation(string Name, IReadOnlyList<string> Values, bool IsLog = false)
{
    public const int MostRuns = 1000;

    public string Stage => Name[..Name.LastIndexOf('.')];

    public string Option => Name[(Name.LastIndexOf('.') + 1)..];

    /// <summary>Whether the values were spread over a range, and may be rounded.</summary>
    public bool IsRange { get; private init; }

    /// <summary>Reads <c>ID.OPTION=A,B,C</c>, <c>ID.OPTION=FROM..TO:COUNT</c> or <c>ID.OPTION=FROM..TO:COUNT:log</c>.</summary>
    public static Variation Parse(string text)
    {
        var at = new Location($"--vary {text}");
        if (text.Split('=', 2) is not [var name, { Length: > 0 } values] || !name.Contains('.', StringComparison.Ordinal))
        {
            throw new PipelineException(at, "Write it as ID.OPTION=VALUES, such as tv.lambda=1,10,100 or tv.lambda=0.1..1000:9:log.");
        }

        return values.Contains("..", StringComparison.Ordinal) ? ParseRange(name, values, at) : ParseList(name, values, at);
    }

    public static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>The same range in whole numbers.</summary>
    public Variation Rounded() => this with { Values = Texts(Values.Select(value => Math.Round(Number(value)!.Value)), "0") };

    public PipelineDocument Apply(PipelineDocument document, string value) => document.With($"{Name}={value}", new($"--vary {Name}"));

    private static Variation ParseList(string name, string values, Location at)
    {
        char separator = values.Contains(';', StringComparison.Ordinal) ? ';' : ',';
        string[] list = values.Split(separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return list.Length > 0 ? new(name, list) : throw new PipelineException(at, "There are no values. Give some, such as 1,10,100.");
    }

    private static Variation ParseRange(string name, string values, Location at)
    {
        GroupCollection parts = RangePattern().Match(values).Groups;
        if (Number(parts["from"].Value) is not { } from
            || Number(parts["to"].Value) is not { } to
            || Number(parts["count"].Value) is not (>= 2 and <= MostRuns and double count))
        {
            throw new PipelineException(at, $"A range is FROM..TO:COUNT or FROM..TO:COUNT:log, with a count from 2 to {MostRuns}.");
        }

        bool isLog = parts["log"].Success;
        if (isLog && Math.Min(from, to) <= 0)
        {
            throw new PipelineException(at, "A logarithmic range cannot reach zero. Give two ends above it.");
        }

        double Between(double t) => isLog ? from * Math.Pow(to / from, t) : double.Lerp(from, to, t);

        IEnumerable<double> spread = Enumerable.Range(0, (int)count).Select(i => Between(i / (count - 1)));
        return new Variation(name, Texts(spread, isLog ? "g4" : "g7"), isLog) { IsRange = true };
    }

    /// <summary>Rounded as the format says, and then written in the shortest way.</summary>
    private static string[] Texts(IEnumerable<double> numbers, string format) =>
    [
        .. numbers.Select(number => Number(number.ToString(format, CultureInfo.InvariantCulture)) ?? number)
            .Select(number => number.ToString(CultureInfo.InvariantCulture)).Distinct(),
    ];

    [GeneratedRegex(@"^(?<from>.+?)\.\.(?<to>[^:]+):(?<count>\d+)(?<log>:log)?$")]
    private static partial Regex RangePattern();
}
