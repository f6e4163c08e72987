using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using Completion.Algorithms.Poisson;

namespace Completion.Algorithms.Restoring;

/// <summary>
/// Repairs thin damage and scattered loss with a Gaussian model of similar patches. It is the piecewise linear estimator of Yu,
/// Sapiro and Mallat (2012), but with a Gaussian for each patch, as in non-local Bayes (Lebrun, Buades, Morel 2013). From a smooth
/// first guess, each pass predicts every damaged patch on a grid from the patches most like it, and averages the predictions. The
/// aim is the least squared error, so the core of a wide hole, which its border says little about, comes out smooth.
/// </summary>
internal sealed record Restoration
{
    public const int DefaultPasses = 4;

    /// <summary>A hole deeper than this is first repaired at half the size.</summary>
    private const float ThinDepth = 4;

    /// <summary>Early matches are found from poor guesses, so the fit to them is held back more.</summary>
    private const float FirstRegularization = 0.028f, LastRegularization = 0.007f;

    /// <summary>Below this mean depth, nearly every missing pixel touches a known one, and small patches do best.</summary>
    private const float ScatteredDepth = 1.15f;

    /// <summary>Beyond this many halvings, the margin holds too few patches to learn from.</summary>
    private const int MostHalvings = 3;

    private static readonly (int Side, int Radius) ForScatter = (8, 12), ForStrokes = (12, 24);

    /// <summary>How many pixels around a hole <see cref="Fill"/> searches.</summary>
    public static int Margin => new Restoration().Reach;

    public int Passes { get; init; } = DefaultPasses;

    /// <summary>The side of a patch; if none, it is chosen by the damage.</summary>
    public int? PatchSize { get; init; }

    /// <summary>How far to look for similar patches; if none, it is chosen by the damage.</summary>
    public int? Radius { get; init; }

    /// <summary>Whether the repair ends with <see cref="Grain"/>.</summary>
    public bool AddsGrain { get; init; }

    /// <summary>How many pixels around a hole these settings search.</summary>
    public int Reach => (PatchSize ?? ForStrokes.Side) + (Radius ?? ForStrokes.Radius);

    /// <summary>Replaces the hole's pixels, whatever they were, with the default settings.</summary>
    public static void Fill(Raster pixels, Grid<bool> hole) => new Restoration().Repair(pixels, hole);

    /// <summary>Replaces the hole's pixels, and returns how far the deepest of them is from a known one.</summary>
    public float Repair(Raster pixels, Grid<bool> hole)
    {
        float depth = Repair(pixels, hole, MostHalvings);
        if (AddsGrain && depth > Grain.LeastDepth)
        {
            Grain.Add(pixels, hole);
        }

        return depth;
    }

    [MethodImpl(Simd.Hot)]
    private static void PredictRow(Estimate estimate, PatchModel model, int side, IEnumerable<int> columns, int y, float regularization)
    {
        foreach (int x in columns)
        {
            if (estimate.IsWorthPredicting(new Rect(x, y, side, side)))
            {
                model.Predict(x, y, regularization);
            }
        }
    }

    /// <summary>Where patches begin along one axis: every stride from a phase, and against both ends.</summary>
    private static int[] Starts(int last, int stride, int phase) =>
        [.. Enumerable.Range(0, last / stride + 3).Select(i => Math.Clamp(i * stride - phase % stride, 0, last)).Distinct()];

    private float Repair(Raster pixels, Grid<bool> hole, int halvings)
    {
        var (meanDepth, greatestDepth) = HalfSize.Depth(hole);
        if (greatestDepth > ThinDepth && halvings > 0)
        {
            var (small, smallHole) = HalfSize.Shrink(pixels, hole);
            Repair(small, smallHole, halvings - 1);
            HalfSize.EnlargeInto(small, pixels, hole);
        }
        else
        {
            Membrane.Fill(pixels, hole);
        }

        var usual = meanDepth < ScatteredDepth ? ForScatter : ForStrokes;
        int side = Math.Min(PatchSize ?? usual.Side, Math.Min(hole.Width, hole.Height));
        if (side >= PatchModel.LeastSide)
        {
            Refine(new Estimate(pixels, hole), side, Radius ?? usual.Radius);
        }

        return greatestDepth;
    }

    private void Refine(Estimate estimate, int side, int radius)
    {
        var idle = new ConcurrentStack<PatchModel>();
        int stride = (side + 1) / 3;
        for (int pass = 0; pass < Passes; pass++)
        {
            float share = pass / Math.Max(1f, Passes - 1);
            float regularization = FirstRegularization * MathF.Pow(LastRegularization / FirstRegularization, share);

            // The grid shifts from pass to pass, so that it leaves no print.
            int[] columns = Starts(estimate.Hole.Width - side, stride, pass * 2 + pass / 2);
            int[] rows = Starts(estimate.Hole.Height - side, stride, pass * 2 + pass / 2 * 3);

            // Bands as tall as a patch overlap only their neighbours, so every second one can be done at once.
            foreach (var turn in rows.GroupBy(y => y / side).GroupBy(band => band.Key % 2))
            {
                var bands = turn.ToArray();
                Cores.For(bands.Length, i =>
                {
                    PatchModel model = idle.TryPop(out PatchModel? spare) ? spare : new PatchModel(estimate, side, radius);
                    foreach (int y in bands[i])
                    {
                        PredictRow(estimate, model, side, columns, y, regularization);
                    }

                    idle.Push(model);
                });
            }

            estimate.Commit();
        }
    }
}
