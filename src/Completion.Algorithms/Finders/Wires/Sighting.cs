namespace Completion.Algorithms.Finders.Wires;

/// <summary>A line that may be a wire, and the <see cref="PassMargin"/> by which it passes for one.</summary>
internal sealed record Sighting(Wire Wire, float Margin)
{
    public bool Passes => Margin > 0;
}
