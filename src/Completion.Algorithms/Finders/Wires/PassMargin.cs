namespace Completion.Algorithms.Finders.Wires;

/// <summary>By how much a line passes its hardest test: the logarithm of a measure over its threshold. Below zero, it fails.</summary>
internal static class PassMargin
{
    /// <summary>A line that fails by more is not even listed as doubtful, and no sensitivity takes it.</summary>
    public const float Hopeless = -0.6f;

    /// <summary>The ratio of a test that does not apply.</summary>
    public const float Exempt = float.PositiveInfinity;

    public static float Least(params ReadOnlySpan<float> ratios)
    {
        float least = float.PositiveInfinity;
        foreach (float ratio in ratios)
        {
            least = Math.Min(least, ratio > 0 ? MathF.Log(ratio) : float.NegativeInfinity);
        }

        return least;
    }

    /// <summary>The margin that is needed at a sensitivity from 0 to 1.</summary>
    public static float Needed(double sensitivity) => Hopeless * (float)(2 * sensitivity - 1);
}
