using Completion.Algorithms.Fills.Removal.Patches;
using Completion.Algorithms.Fills.Removal.PatchMatch;
using Completion.Algorithms.Fills.Removal.Priors;

namespace Completion.Algorithms.Fills.Removal.ShiftMap;

/// <summary>
/// Completion by a few large shifted pieces: He and Sun, "Statistics of Patch Offsets for Image Completion" (2012). It is the
/// shift-map of Pritch et al. (2009), a photomontage of shifted copies, with only the K dominant offsets as labels. The cut is made on
/// a small level. Unlike the paper, PatchMatch then carries it up, which also fills any pixel that no offset reaches.
/// </summary>
internal static class ShiftMapCompletion
{
    /// <summary>A cut of this many texels takes about a millisecond. Labels that win nothing are not tried in the next cycle.</summary>
    private const int MostNodes = 5000, Cycles = 2;

    /// <summary>An offset is a period from this correlation up. If none of the strongest few is, the others are not tried.</summary>
    private const float LeastCorrelation = 0.75f;
    private const int FirstTried = 6;

    /// <summary>The share of the hole that periods may leave to the search, and the handicap that a perfect correlation gives.</summary>
    private const double MostUnreached = 0.03, MostHandicap = 0.6;

    private static readonly SynthesisSettings Faithful =
        new(StartDepth: 0, Iterations: 4, Confidence: 20, new(Far: 0.3f, Incoherence: 0.15f, Reuse: 0.1f));

    /// <summary>Steps are also tried back along this many open edges.</summary>
    private const int MostFollowed = 3;

    /// <summary>Sideways steps, in depths of the hole. They carry level horizons where nothing repeats.</summary>
    private static readonly float[] Sideways = [-4, -3, -2.2f, -1.5f, -1, 1, 1.5f, 2.2f, 3, 4];

    /// <summary>The field at full size, and its handicap: above 0 where it carries on a pattern that repeats exactly.</summary>
    public static (NearestNeighborField Field, double Handicap) Solve(Surroundings surroundings, int offsets, int seed)
    {
        PyramidLevel level = surroundings.Finest(level => level.HoleSize <= MostNodes);
        var rng = new Rng(seed);
        Offset[] labels =
        [
            .. DominantOffsets.Find(level, offsets, rng),
            .. Sideways.Select(step => new Offset((int)(step * level.Deepest), 0)),
            .. from edge in surroundings.Sides(level)?.Edges.Take(MostFollowed) ?? []
               from step in Sideways.Where(step => step < 0)
               select Offset.Nearest(step * (edge.To - edge.From)),
        ];
        if (surroundings.Guide(level) is null && ByPeriods(surroundings, level, labels, new Rng(seed, stream: 1)) is { } periodic)
        {
            return periodic;
        }

        Synthesis synthesis = Start(surroundings, level, Cut(surroundings, level, labels), level, label => label, rng);
        return (Multiscale.Refine(synthesis.Iterate(Faithful.Iterations, randomSearches: 1)), 0);
    }

    /// <summary>Where exact periods reach all of the hole, they are copied as they are: a search would let the pattern drift.</summary>
    private static (NearestNeighborField, double)? ByPeriods(Surroundings surroundings, PyramidLevel level, Offset[] labels, Rng rng)
    {
        var finder = new PeriodFinder(surroundings.Levels, rng);
        Period[] PeriodsOf(Offset[] offsets) =>
            [.. Cores.Map(offsets, offset => finder.Refine(offset, level.Index)).Where(period => period.Correlation > LeastCorrelation)];
        int Shrink(int length) => (int)MathF.Round(MathF.ScaleB(length, -level.Index));
        Offset Shrunk(Offset offset) => new(Shrink(offset.X), Shrink(offset.Y));
        if (PeriodsOf([.. labels.Take(FirstTried)]).Length == 0)
        {
            return null;
        }

        var periods = PeriodsOf(labels).OrderByDescending(period => period.Correlation).DistinctBy(period => Shrunk(period.Offset))
            .ToDictionary(period => Shrunk(period.Offset));
        Grid<Offset> cut = Cut(surroundings, level, periods.Keys);
        Offset[] used = [.. cut.Values.Where((_, i) => level.Hole.Values[i])];
        bool IsUnreached(int x, int y) => level.Hole[x, y] && !level.Source(x + cut[x, y].X, y + cut[x, y].Y).IsKnown;
        if (new Grid<bool>(cut.Width, cut.Height, IsUnreached).Values.Count(true) > MostUnreached * level.HoleSize)
        {
            return null;
        }

        Offset Exact(Offset label) => periods.GetValueOrDefault(label).Offset;
        Synthesis synthesis = Start(surroundings, surroundings.Levels[0], cut, level, Exact, rng);
        synthesis.FillGaps();
        double correlation = used.Where(periods.ContainsKey).Average(label => periods[label].Correlation);
        return (synthesis.Field, MostHandicap * (correlation - LeastCorrelation) / (1 - LeastCorrelation));
    }

    private static Grid<Offset> Cut(Surroundings surroundings, PyramidLevel level, IEnumerable<Offset> offsets)
    {
        var expansion = new AlphaExpansion(surroundings, level);
        List<Offset> labels = [.. offsets];
        for (int cycle = 0; cycle < Cycles; cycle++)
        {
            labels.RemoveAll(label => !expansion.Expand(label));
        }

        return expansion.Labels;
    }

    /// <summary>A synthesis on any level that starts with the offsets that the cut's labels stand for.</summary>
    private static Synthesis Start(
        Surroundings surroundings, PyramidLevel level, Grid<Offset> cut, PyramidLevel cutOn, Func<Offset, Offset> offsetOf, Rng rng)
    {
        var synthesis = new Synthesis(surroundings, level, Faithful, rng);
        foreach (Block block in level.Blocks)
        {
            var (x, y) = level.PlaceOn(cutOn, block.X, block.Y);
            for (int corner = 0; corner < 4 && cut.Frame.Contains(new Rect(x, y, 2, 2)); corner++)
            {
                synthesis.Field.Initialize(block, offsetOf(cut[x + corner % 2, y + corner / 2]));
            }
        }

        return synthesis;
    }
}
