namespace Completion.Algorithms.Fills.Removal.Scoring;

/// <summary>One figure of a verdict, and the power that it is raised to.</summary>
internal sealed record JudgedTerm(string Name, double Cost, double Power);

/// <summary>What the judge holds against a fill. Every figure is at least 1, and lower is better.</summary>
/// <param name="Seam">How much steeper, or flatter, the picture is across the border than just beside it.</param>
/// <param name="Edges">How unlike anything in the photo the patches on the border are: high where edges stop or jump there.</param>
/// <param name="Lines">How far the fill strays from the straight edges that cross the hole.</param>
/// <param name="Shapes">How unlike anything in the photo the patches inside are: high for broken and mangled things.</param>
/// <param name="Texture">The typical ratio between the fill's relief and that of the nearby surroundings, either way up.</param>
/// <param name="Color">How far the fill's colours are from those of the nearby surroundings.</param>
/// <param name="Repetition">How many times a typical part of the fill occurs in it.</param>
/// <param name="Guide">How far the fill is from the guide; 1 if there is none.</param>
internal sealed record Verdict(
    double Seam, double Edges, double Lines, double Shapes, double Texture, double Color, double Repetition, double Guide)
{
    public const int TermCount = 8;

    public static IReadOnlyDictionary<string, double> Powers { get; } =
        Of(new double[TermCount]).Terms.ToDictionary(term => term.Name, term => term.Power);

    /// <summary>A product of powers, so that only ratios between rivals matter, and not the photo's contrast.</summary>
    public double Total => Terms.Aggregate(1.0, (total, term) => total * Math.Pow(term.Cost, term.Power));

    public IEnumerable<JudgedTerm> Terms =>
    [
        new("seam", Seam, 0.1),
        new("edges", Edges, 0.45),
        new("lines", Lines, 0.06),
        new("shapes", Shapes, 0.15),
        new("texture", Texture, 0.3),
        new("color", Color, 0.04),
        new("repetition", Repetition, 0.01),
        new("guide", Guide, 0.8),
    ];

    /// <summary>The terms, less the guide's where there is no guide.</summary>
    public IEnumerable<JudgedTerm> Shown => Guide > 1 ? Terms : Terms.SkipLast(1);

    /// <summary>The verdict whose <see cref="Terms"/> have these costs.</summary>
    public static Verdict Of(double[] costs) => new(costs[0], costs[1], costs[2], costs[3], costs[4], costs[5], costs[6], costs[7]);
}
