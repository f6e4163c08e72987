namespace Completion.Algorithms.Copying.Patches;

/// <summary>How one take is drafted. No one setting suits every hole, so the takes go through several in turn.</summary>
/// <param name="StartDepth">It starts on the finest layer whose hole is no deeper than this.</param>
/// <param name="Rounds">Of search and voting, on each layer. Full size gets half as many.</param>
/// <param name="Style">What it prefers.</param>
internal sealed record Manner(int StartDepth, int Rounds, Style Style)
{
    /// <summary>From growing the border inwards with what is near, which is safest, to laying out whole things from further off.</summary>
    public static IReadOnlyList<Manner> ForObjects { get; } =
    [
        new(28, 6, new(Trust: 12, new Penalties(Far: 0.9f, Seam: 0.04f, Reuse: 0.15f))),
        new(28, 6, new(Trust: 21, new Penalties(Far: 0.45f, Seam: 0.12f, Reuse: 0.12f))),
        new(14, 6, new(Trust: 21, new Penalties(Far: 0.4f, Seam: 0.08f, Reuse: 0.15f))),
    ];

    /// <summary>A band between a photo and a pasted scene. Its two sides are unrelated, so chords across it promise nothing.</summary>
    public static IReadOnlyList<Manner> ForBands { get; } =
    [
        new(14, 4, new(Trust: 12, new Penalties(Far: 0.9f, Seam: 0.04f, Reuse: 0.15f), IsGuided: false)),
        new(7, 4, new(Trust: 16, new Penalties(Far: 0.5f, Seam: 0.08f, Reuse: 0.12f), IsGuided: false)),
    ];
}
