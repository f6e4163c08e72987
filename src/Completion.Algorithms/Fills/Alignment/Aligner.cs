using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Alignment;

/// <summary><paramref name="Scales"/> are multiples of the scale at which a match just covers the photo's frame.</summary>
internal sealed record AlignmentOptions(
    int Band, IReadOnlyList<double> Scales, bool Mirror, float TextureWeight, float TravelWeight, float HoleWeight);

/// <summary>A placement, how well the match fits there, and the single figure that the search lowers.</summary>
internal readonly record struct Fit(Placement Placement, Misfit Misfit, float Cost);

/// <summary>
/// Lays matches over one hole (Hays, Efros 2007): the least weighted SSD in Lab over the context, plus a texture term, times a
/// penalty on the distance moved. Every shift, scale and mirroring is tried on a rough grid; finer grids only refine.
/// </summary>
internal sealed class Aligner
{
    /// <summary>The longer side of the photo when textures are compared.</summary>
    public const int DetailSide = 256;

    /// <summary>The steps of the coarse grid along the context's window, and along the photo. The rough grid has half as many.</summary>
    private const int CoarseWindowSide = 28, MostCoarseSide = 72;

    /// <summary>Of a scene's sizes and mirrorings, this many go on from the rough grid to the coarse one.</summary>
    private const int Finalists = 3;

    private readonly AlignmentOptions options;
    private readonly Mask hole, unknown;
    private readonly Context rough, coarse, detail;

    /// <summary><paramref name="features"/> are the photo's, at <see cref="DetailSide"/>.</summary>
    public Aligner(Raster features, Mask unknown, Mask hole, AlignmentOptions options)
    {
        (this.options, this.hole, this.unknown) = (options, hole, unknown);
        Rect window = hole.Window(options.Band);
        double windowShare = (double)Math.Max(window.Width, window.Height) / Math.Max(hole.Width, hole.Height);
        var (width, height) = Resample.Within(features.Frame, (int)Math.Min(MostCoarseSide, CoarseWindowSide / windowShare));
        rough = ContextIn(Resample.Resize(features, (width + 1) / 2, (height + 1) / 2), options.HoleWeight);
        coarse = ContextIn(Resample.Resize(features, width, height), options.HoleWeight);
        detail = ContextIn(features, options.HoleWeight);
    }

    /// <summary>About the colour misfit of a flat match: the yardstick for any other.</summary>
    public float ColorSpread => detail.ColorSpread;

    /// <summary>The seam and the blend each need a ring of the match around the hole.</summary>
    private Rect MustCover => hole.Window(2);

    /// <summary>The scale at which a scene just covers a frame.</summary>
    public static double Covering(Scene scene, Rect frame) =>
        Math.Max((double)frame.Width / scene.Width, (double)frame.Height / scene.Height);

    public Context ContextIn(Raster features, float holeWeight) => new(features, unknown, hole, options.Band, holeWeight);

    /// <summary>The best placement on the coarse grid; null if no scale lets the scene cover the hole.</summary>
    public Fit? Search(Scene scene, Raster features)
    {
        Raster small = Shrunk(features, scene, coarse), tiny = Shrunk(small, scene, rough);
        var tried = new List<Trial>();
        foreach (double multiple in options.Scales)
        {
            foreach (bool isMirrored in options.Mirror ? (bool[])[false, true] : [false])
            {
                // A size that leaves so little room that no step of the rough grid fits is tried last.
                var start = new Placement(0, 0, multiple * Covering(scene, hole.Frame), isMirrored);
                tried.Add(Shift(rough, scene, tiny, start, near: null) ?? new Trial(start, float.PositiveInfinity));
            }
        }

        Trial? best = tried.OrderBy(trial => trial.Cost)
            .Select(trial => Shift(coarse, scene, small, trial.Placement, float.IsFinite(trial.Cost) ? trial.Corner : null))
            .OfType<Trial>().Take(Finalists).MinBy(trial => trial.Cost);
        return best is null ? null : Evaluate(detail, scene, features, Covered(scene, best.Placement));
    }

    /// <summary>Improves a placement from the coarse grid to a fraction of a pixel at <see cref="DetailSide"/>.</summary>
    public Fit Refine(Scene scene, Raster features, Placement start) => Refine(detail, scene, features, start, coarse.Pitch.X / 2);

    /// <summary>Improves a refined placement further, in a context of higher resolution.</summary>
    public Placement Polish(Context fine, Scene scene, Raster features, Placement start) =>
        Refine(fine, scene, features, start, detail.Pitch.X / 2).Placement;

    private static Vector2 SizeOf(Scene scene, double scale) => (float)scale * new Vector2(scene.Width, scene.Height);

    /// <summary>A little over a grid's resolution is all that its averages can see.</summary>
    private Raster Shrunk(Raster features, Scene scene, Context context)
    {
        Vector2 steps = 1.5f * SizeOf(scene, Covering(scene, hole.Frame)) / context.Pitch;
        return Resample.Resize(features, Math.Min(features.Width, (int)steps.X + 1), Math.Min(features.Height, (int)steps.Y + 1));
    }

    /// <summary>The best shift of a scene at one size and mirroring, near a corner or anywhere.</summary>
    private Trial? Shift(Context context, Scene scene, Raster features, Placement at, Vector2? near)
    {
        Vector2 size = SizeOf(scene, at.Scale);
        return ShiftSearch.Best(context, features, size, at.IsMirrored, MustCover, near, (misfit, corner) => Cost(misfit, corner, size))
            is var (corner, cost) ? new Trial(at with { X = corner.X, Y = corner.Y }, cost) : null;
    }

    /// <summary>A compass search over x, y and scale, with ever shorter steps.</summary>
    private Fit Refine(Context context, Scene scene, Raster features, Placement start, double firstStep)
    {
        Fit best = Evaluate(context, scene, features, start);
        Rect window = hole.Window(options.Band);
        double centreX = context.Samples.Sum(sample => sample.Weight * (sample.X + 0.5)) * context.Pitch.X;
        double centreY = context.Samples.Sum(sample => sample.Weight * (sample.Y + 0.5)) * context.Pitch.Y;
        double covering = Covering(scene, hole.Frame), slack = options.Scales.Count > 1 ? 1.06 : 1;
        for (double step = firstStep; step > context.Pitch.X / 24; step /= 2)
        {
            for (int move = 0, sinceGain = 0; sinceGain < 6 && move < 36; move++)
            {
                // Zooming about the context's centre moves its rim by about one step, and keeps the three moves apart.
                var (at, signed) = (best.Placement, move % 2 == 0 ? step : -step);
                double scale = move / 2 % 3 < 2 ? at.Scale : Math.Clamp(
                    at.Scale * (1 + 2 * signed / Math.Max(window.Width, window.Height)),
                    covering * options.Scales.Min() / slack, covering * options.Scales.Max() * slack);
                Placement tried = at with
                {
                    X = centreX + (at.X - centreX) * scale / at.Scale + (move / 2 % 3 == 0 ? signed : 0),
                    Y = centreY + (at.Y - centreY) * scale / at.Scale + (move / 2 % 3 == 1 ? signed : 0),
                    Scale = scale,
                };
                Fit fit = Evaluate(context, scene, features, Covered(scene, tried));
                (best, sinceGain) = fit.Cost < best.Cost ? (fit, 0) : (best, sinceGain + 1);
            }
        }

        return best;
    }

    /// <summary>The nearest placement that covers the hole.</summary>
    private Placement Covered(Scene scene, Placement at)
    {
        double scale = Math.Max(at.Scale, Covering(scene, MustCover));
        return new Placement(
            Math.Min(MustCover.X, Math.Max(at.X, MustCover.Right - scale * scene.Width)),
            Math.Min(MustCover.Y, Math.Max(at.Y, MustCover.Bottom - scale * scene.Height)),
            scale,
            at.IsMirrored);
    }

    [MethodImpl(Simd.Hot)]
    private Fit Evaluate(Context context, Scene scene, Raster features, Placement at)
    {
        Vector2 size = SizeOf(scene, at.Scale), corner = new((float)at.X, (float)at.Y), last = new(features.Width - 1, features.Height - 1);
        Vector2 perPixel = (last + Vector2.One) / size;
        float[][] planes = [.. features.Planes.Select(plane => plane.Values)];
        Moments color = default, edges = default;
        foreach (Sample sample in context.Samples)
        {
            Vector2 point = (new Vector2(sample.X + 0.5f, sample.Y + 0.5f) * context.Pitch - corner) * perPixel - new Vector2(0.5f);
            point = Vector2.ClampNative(at.IsMirrored ? point with { X = last.X - point.X } : point, Vector2.Zero, last);
            int x = float.ConvertToIntegerNative<int>(point.X), y = float.ConvertToIntegerNative<int>(point.Y);
            int i = y * features.Width + x, j = x < last.X ? i + 1 : i, down = y < last.Y ? features.Width : 0;
            Vector4 upper = Vector4.Lerp(ContextFeatures.Four(planes, 0, i), ContextFeatures.Four(planes, 0, j), point.X - x);
            Vector4 lower = Vector4.Lerp(ContextFeatures.Four(planes, 0, i + down), ContextFeatures.Four(planes, 0, j + down), point.X - x);
            color = color.Add(sample.Weight, Vector4.Lerp(upper, lower, point.Y - y), sample.Color);

            // These planes are smooth, so the nearest pixel will do.
            int nearest = (point.X - x < 0.5f ? i : j) + (point.Y - y < 0.5f ? 0 : down);
            edges = edges.Add(sample.Weight, ContextFeatures.Four(planes, 4, nearest), sample.Edges);
        }

        Misfit misfit = context.Compare(color, edges);
        return new Fit(at, misfit, Cost(misfit, corner, size));
    }

    private float Cost(Misfit misfit, Vector2 corner, Vector2 size)
    {
        var frame = new Vector2(hole.Width, hole.Height);
        float travel = ((corner + size / 2 - frame / 2) / frame).Length();
        return (misfit.Color + options.TextureWeight * misfit.Texture) * (1 + options.TravelWeight * travel);
    }

    private sealed record Trial(Placement Placement, float Cost)
    {
        public Vector2 Corner => new((float)Placement.X, (float)Placement.Y);
    }
}
