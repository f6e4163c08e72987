using Completion.Algorithms.Fills.Views;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>The cells of each shot that may go into a hole at all, however they compare with the other shots'.</summary>
internal static class UsableCells
{
    /// <summary>A shot clears someone away where it gains this much over an area of this many cells.</summary>
    private const float LeastGain = 0.4f, LeastCleared = 25;

    /// <summary>It counts if it clears this share of what the best shot does.</summary>
    private const float LeastShareOfBest = 1f / 3;

    /// <summary>In cells: half a patch, so that none which touches a passer-by is judged.</summary>
    private const int HiddenSlack = 2;

    /// <summary>What is suspect on the rim is left out with this much room, in cells.</summary>
    private const int RimSlack = 5;

    /// <summary>The suspicion of a figure on the rim, where few can witness against it, and at its edge.</summary>
    private const float SuspectOnRim = 0.8f, SuspectAtEdge = 1.3f;

    public static Grid<bool>[] Covered(Burst burst) => [.. burst.Comparison.Sources.Skip(1).Select(shot => shot.Covered)];

    /// <summary>
    /// Leaves out where a shot still shows what is being removed. Under a loose mask most of the photo is scenery, which every shot
    /// still shows, so there it is enough that the shot clears someone away.
    /// </summary>
    public static Grid<bool>[] WithoutRemnants(Burst burst)
    {
        var (comparison, remnant, inside) = (burst.Comparison, new Remnant(burst.Around), burst.Around.Inside.Halve(least: 1));
        int[] cleared = Cores.Map(comparison.Shots, shot => Filters.Gaussian(Clearance.Of(comparison, shot, inside.Not()), sigma: 1)
            .Map(gain => gain > LeastGain).Components(Connectivity.Four).Where(blob => blob.Count >= LeastCleared).Sum(blob => blob.Count));
        return Cores.Map(comparison.Shots, shot =>
        {
            bool clearsSomeone = cleared[shot - 1] > LeastShareOfBest * cleared.Max();
            var hidden = new Grid<bool>(inside.Width, inside.Height, (x, y) => comparison.Added(shot, y * inside.Width + x) > 0);
            Grid<bool> left = remnant.In(burst.Shots[shot - 1].Registration, Morphology.Grow(hidden, HiddenSlack), clearsSomeone);
            return comparison.Sources[shot].Covered.And(left.Halve(least: 1).Not());
        });
    }

    /// <summary>What is suspect on the rim, or at its edge, would be a sliver of a person, and is better filled from the photo.</summary>
    public static Grid<bool>[] WithoutDebris(Comparison comparison, Grid<bool>[] usable)
    {
        Grid<bool> rim = comparison.Rim.Cells;
        return Cores.Map(comparison.Shots, shot =>
        {
            Grid<bool> covered = comparison.Sources[shot].Covered;
            Grid<bool> Above(float least) => comparison.Suspicion[shot].Map(suspicion => suspicion > least).And(covered);
            Grid<bool> within = Morphology.Grow(Above(SuspectOnRim).And(rim), RimSlack).And(rim);
            return usable[shot - 1].And(within.Or(comparison.Rim.ReachOf(Above(SuspectAtEdge).And(rim.Not()))).Not());
        });
    }
}
