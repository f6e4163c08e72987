using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// The shadow of dust on a camera's sensor (Zhou, Lin 2007): a soft disc that multiplies the light. Around it, the logarithm of the
/// photo is fitted by least squares as a quadratic, for the sky, less depth · profile. The fit is made on a grid of fixed size.
/// </summary>
internal sealed class Shadow
{
    /// <summary>The grid's side, and the radius on it of the disc that was guessed.</summary>
    private const int Side = 32;
    private const float GuessedRadius = 6.5f;

    /// <summary>Added before taking logarithms, so that black stays finite.</summary>
    private const float Flare = 0.02f;

    /// <summary>What the fit leaves over is grain below this blur, in cells of the grid, and cloud or misfit above it.</summary>
    private const float GrainSigma = 1.5f;

    /// <summary>The unevenness that rounding to 8 bits leaves in a perfect sky.</summary>
    private const float LeastUnevenness = 3e-4f;

    /// <summary>The correction fades out between these many radii.</summary>
    private const float FullReach = 1.5f, Reach = 2.1f;

    /// <summary>The steps of the search, in cells. Softness moves a fifth as far.</summary>
    private static readonly float[] Steps = [1, 1, 1, 0.5f, 0.25f];

    private static readonly float[][] Quadratics = MakeQuadratics();

    private readonly Axis across, down;
    private readonly Disc disc;
    private readonly Grid<float> rest;

    /// <summary>Fits the shadow that is near this place and of about this radius, in pixels.</summary>
    public Shadow(Image image, double x, double y, double radius)
    {
        double step = radius / GuessedRadius;
        (across, down) = (new Axis(Side, x - step * Side / 2, step), new Axis(Side, y - step * Side / 2, step));
        Raster logs = Colors.Rgb(Resample.Warp(image, across, down, Kernel.Area)).Map(plane => plane.Map(Log));
        rest = Colors.Luma(logs).Copy();
        RemoveSky(rest.Values);
        disc = BestDisc(rest.Values);

        float[] profile = Profile(disc);
        float DepthIn(Grid<float> plane) => -TensorPrimitives.Dot(profile, plane.Values) / TensorPrimitives.SumOfSquares<float>(profile);
        float[] depths = [.. logs.Planes.Select(DepthIn)];
        Depth = DepthIn(rest);
        Simd.AddScaled(rest.Values, profile, Depth);
        Clarity = Depth / (TensorPrimitives.Norm(Filters.Gaussian(rest, GrainSigma).Values) / Side + LeastUnevenness);
        Tint = (depths.Max() - depths.Min()) / Math.Abs(Depth);
    }

    public double X => across.Origin + disc.X * across.Step;

    public double Y => down.Origin + disc.Y * down.Step;

    /// <summary>Where the shadow has half its depth, in pixels.</summary>
    public double Radius => disc.Radius * across.Step;

    /// <summary>Whether it has about the size that was guessed. Otherwise the grid is too coarse for it, or holds too little.</summary>
    public bool IsResolved => disc.Radius is > 0.65f * GuessedRadius and < 1.5f * GuessedRadius;

    /// <summary>Half the width of its edge, in radii. A thing in focus has a sharp one.</summary>
    public float Softness => disc.Softness;

    /// <summary>The logarithm of the factor by which its middle is darkened.</summary>
    public float Depth { get; }

    /// <summary>Its depth, in standard deviations of what the fit leaves over.</summary>
    public float Clarity { get; }

    /// <summary>By what share of its depth the colours differ. Dust is grey; a mole or a balloon is not.</summary>
    public float Tint { get; }

    /// <summary>The photo without the shadows that have these regions. They go one after another, since they may overlap.</summary>
    public static Image LiftAll(Image image, IEnumerable<Mask> regions) =>
        regions.Aggregate(image, (photo, region) => photo.With(In(photo, region).Lift(photo, region)));

    public static float Log(float value) => MathF.Log(Math.Max(0, value) + Flare);

    public double DistanceTo(double x, double y) => double.Hypot(x - X, y - Y);

    /// <summary>The pixels that dividing it out may change.</summary>
    public Mask Region(Rect frame)
    {
        Rect box = new Rect((int)X, (int)Y, 1, 1).Grow((int)(Reach * Radius) + 1);
        var inside = new Grid<bool>(box.Width, box.Height, (x, y) => DistanceTo(box.X + x + 0.5, box.Y + y + 0.5) < Reach * Radius);
        return new Mask(frame.Width, frame.Height, inside, box.X, box.Y);
    }

    /// <summary>
    /// The region with the shadow divided out. No real shadow is quite the model's, so what the fit left over goes too, by the share
    /// by which it is stronger in the disc than around it (a Wiener filter). That keeps clouds, and grain is too fine to be touched.
    /// </summary>
    private Patch Lift(Image image, Mask region)
    {
        // The cells of a large shadow have averaged the grain out already.
        Grid<float> leftOver = Filters.Gaussian(rest, GrainSigma / (float)Math.Max(1, across.Step));
        var radii = new Grid<float>(Side, Side, disc.RadiiTo);
        double Energy(bool isInside) => leftOver.Values.Where((_, i) => radii.Values[i] < FullReach == isInside).Average(v => v * v);
        float misfitShare = (float)Math.Max(0, 1 - Energy(isInside: false) / (Energy(isInside: true) + 1e-12));
        var gain = new Grid<float>(Side, Side, (x, y) => MathF.Exp(
            SmoothStep((Reach - radii[x, y]) / (Reach - FullReach)) * (Depth * disc.Cover(radii[x, y]) - misfitShare * leftOver[x, y])));

        Rect window = region.Bounds;
        static Axis Back(Axis grid, int start, int count) => new(count, (start - grid.Origin) / grid.Step, 1 / grid.Step);
        var (columns, rows) = (Back(across, window.X, window.Width), Back(down, window.Y, window.Height));
        float[] gains = Resample.Warp(new Raster(gain), columns, rows, Kernel.Area)[0].Values;
        Raster pixels = image.Read(window);
        foreach (float[] values in pixels.Planes.SkipLast(pixels.HasAlpha ? 1 : 0).Select(plane => plane.Values))
        {
            TensorPrimitives.Add(values, Flare, values);
            TensorPrimitives.MultiplyAdd(values, gains, -Flare, values);
        }

        return new Patch(window, pixels, region);
    }

    /// <summary>Fits the shadow of which this is the <see cref="Region"/>, whole or cut short on one side.</summary>
    private static Shadow In(Image image, Mask region)
    {
        Rect bounds = region.Bounds;
        double half = Math.Max(bounds.Width, bounds.Height) / 2.0;
        double x = bounds.X == 0 ? bounds.Right - half : bounds.X + half, y = bounds.Y == 0 ? bounds.Bottom - half : bounds.Y + half;
        return new Shadow(image, x, y, half / Reach);
    }

    [MethodImpl(Simd.Inline)]
    private static float SmoothStep(float t)
    {
        t = float.ClampNative(t, 0, 1);
        return t * t * (3 - 2 * t);
    }

    /// <summary>Moves one measure of the disc at a time, for as long as that explains more of the darkness.</summary>
    private static Disc BestDisc(float[] rest)
    {
        float Explained(Disc tried)
        {
            float[] profile = Profile(tried);
            return -TensorPrimitives.Dot(profile, rest) / TensorPrimitives.Norm(profile);
        }

        var best = new Disc(Side / 2f, Side / 2f, GuessedRadius, Softness: 0.6f);
        float most = Explained(best);
        foreach (float step in Steps)
        {
            foreach (Disc move in new Disc[] { new(step, 0, 0, 0), new(0, step, 0, 0), new(0, 0, step, 0), new(0, 0, 0, step / 5) })
            {
                foreach (Disc tried in new[] { best.Moved(move, 1), best.Moved(move, -1) })
                {
                    float explained = Explained(tried);
                    (best, most) = explained > most ? (tried, explained) : (best, most);
                }
            }
        }

        return best;
    }

    /// <summary>What the disc covers of each cell, less the part that a sky could explain.</summary>
    [MethodImpl(Simd.Hot)]
    private static float[] Profile(Disc disc)
    {
        var profile = new float[Side * Side];
        for (int i = 0; i < profile.Length; i++)
        {
            profile[i] = disc.Cover(disc.RadiiTo(i % Side, i / Side));
        }

        RemoveSky(profile);
        return profile;
    }

    private static void RemoveSky(float[] values)
    {
        foreach (float[] quadratic in Quadratics)
        {
            Simd.AddScaled(values, quadratic, -TensorPrimitives.Dot(values, quadratic));
        }
    }

    /// <summary>An orthonormal basis of the quadratics on the grid: products of Gram's polynomials.</summary>
    private static float[][] MakeQuadratics()
    {
        static float Gram(int degree, int i) => MathF.Pow(i - (Side - 1) / 2f, degree) - (degree == 2 ? (Side * Side - 1) / 12f : 0);
        return Array.ConvertAll([(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)], ((int X, int Y) degree) =>
        {
            float[] values = new Grid<float>(Side, Side, (x, y) => Gram(degree.X, x) * Gram(degree.Y, y)).Values;
            TensorPrimitives.Divide(values, TensorPrimitives.Norm(values), values);
            return values;
        });
    }

    /// <summary>In cells of the grid.</summary>
    private readonly record struct Disc(float X, float Y, float Radius, float Softness)
    {
        public Disc Moved(Disc by, int sign) =>
            new(X + sign * by.X, Y + sign * by.Y, Radius + sign * by.Radius, Math.Clamp(Softness + sign * by.Softness, 0.1f, 1));

        [MethodImpl(Simd.Inline)]
        public float RadiiTo(int x, int y) => MathF.Sqrt((x + 0.5f - X) * (x + 0.5f - X) + (y + 0.5f - Y) * (y + 0.5f - Y)) / Radius;

        [MethodImpl(Simd.Inline)]
        public float Cover(float radii) => SmoothStep(0.5f + (1 - radii) / (2 * Softness));
    }
}
