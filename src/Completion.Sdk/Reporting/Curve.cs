namespace Completion.Sdk;

/// <summary>A line chart for the report.</summary>
/// <param name="YLabel">What is plotted.</param>
/// <param name="XLabel">What it is plotted against.</param>
/// <param name="Points">The points, from left to right.</param>
public sealed record Curve(string YLabel, string XLabel, IReadOnlyList<(double X, double Y)> Points)
{
    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool LogX { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool LogY { get; init; }
}
