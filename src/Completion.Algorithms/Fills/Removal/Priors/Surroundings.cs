using Completion.Algorithms.Fills.Removal.Patches;

namespace Completion.Algorithms.Fills.Removal.Priors;

/// <summary>
/// A patch sees only 8×8 texels. This is what the whole window says about a hole, level by level. Each part is worked out once,
/// when first wanted, and is shared by every take, every method and the judge.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>The deepest hole, in texels, on which edges are sought, rarity is measured, and a chord's ends are a fair sample.</summary>
    private const int BridgeDepth = 50, RarityDepth = 20, AppearanceDepth = 60;

    /// <summary>The largest area on which rarity is measured, so that a patch holds a whole small thing.</summary>
    private const int RarityArea = 40_000;

    private readonly Lazy<List<PyramidLevel>> levels;
    private readonly Lazy<PriorsOfLevel[]> priors;
    private readonly Lazy<Rarity> rarity;
    private readonly Lazy<Surroundings> half;

    public Surroundings(HoleWindow window, Guide? guide = null)
    {
        Window = window;
        levels = new(() => Pyramid.Of(window));
        half = new(() => new(window.Halve(), guide?.Shrink(2)));
        rarity = new(() => new(Finest(level => level.Deepest <= RarityDepth && level.Area.Area <= RarityArea)));
        priors = new(() =>
        {
            var bridges = new Bridges(Finest(level => level.Deepest <= BridgeDepth && level.HoleSize <= HoleWindow.DraftSize));
            return [.. Levels.Select(level => PriorsOf(level, bridges, guide))];
        });
    }

    public HoleWindow Window { get; }

    /// <summary>The pyramid, finest first.</summary>
    public IReadOnlyList<PyramidLevel> Levels => levels.Value;

    public Rarity Rarity => rarity.Value;

    /// <summary>The same hole in a photo of half the size.</summary>
    public Surroundings Half => half.Value;

    /// <summary>Works out on all cores what takes will ask for. Else the first to ask would do it alone, while the others wait.</summary>
    public void Prepare(bool withPriors)
    {
        PriorsOfLevel[] all = priors.Value;
        Func<object?>[] parts = [() => Rarity, .. Array.ConvertAll(all, Func<object?> (level) => () => level.Appearance.Value)];
        Cores.Map(withPriors ? parts : [], part => part());
    }

    /// <summary>The finest level that is small enough, or else the coarsest.</summary>
    public PyramidLevel Finest(Predicate<PyramidLevel> isSmallEnough) => levels.Value.Find(isSmallEnough) ?? Levels[^1];

    /// <summary>The area's texels, with a smooth guess at the hole.</summary>
    public Grid<Texel> Guess(PyramidLevel level) => priors.Value[level.Index].Guess.Value;

    /// <inheritdoc cref="Bridges.On"/>
    public Grid<Texel>? Bridged(PyramidLevel level) => priors.Value[level.Index].Bridged;

    /// <inheritdoc cref="Bridges.SidesOn"/>
    public Sides? Sides(PyramidLevel level) => priors.Value[level.Index].Sides;

    /// <summary>The user's guide, if it says anything about this hole.</summary>
    public LevelGuide? Guide(PyramidLevel level) => priors.Value[level.Index].Guide.Value;

    /// <summary>The colour and grain that each place should have, or null where that cannot be told.</summary>
    public AppearancePrior? Appearance(PyramidLevel level) => priors.Value[level.Index].Appearance.Value;

    private PriorsOfLevel PriorsOf(PyramidLevel level, Bridges bridges, Guide? guide) => new(
        new(() => guide?.On(level)),
        new(() => Guide(level)?.Texels ?? Chords.Fill(level)),
        bridges.On(level),
        guide is null ? bridges.SidesOn(level) : null,
        new(() => level is { Index: > 0, Deepest: <= AppearanceDepth, HoleSize: <= HoleWindow.DraftSize }
            ? new(level, Guess(level))
            : null));

    private sealed record PriorsOfLevel(
        Lazy<LevelGuide?> Guide, Lazy<Grid<Texel>> Guess, Grid<Texel>? Bridged, Sides? Sides, Lazy<AppearancePrior?> Appearance);
}
