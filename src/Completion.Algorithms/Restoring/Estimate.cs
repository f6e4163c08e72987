using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using Completion.Algorithms.Poisson;

namespace Completion.Algorithms.Restoring;

/// <summary>A window under repair: the pixels so far, and the weighted sum of the predictions that will replace them.</summary>
internal sealed class Estimate
{
    /// <summary>A known pixel's relevance falls by this for each pixel that it lies from the hole.</summary>
    private const float Decay = 0.65f;

    /// <summary>Known pixels further than this from the hole would count for too little to be worth fitting.</summary>
    private const float Reach = 4.5f;

    /// <summary>Patches are matched through this much blur, so that a guess, which has no grain, can match pixels that have.</summary>
    private const float GrainSigma = 0.7f;

    private readonly Raster sums;
    private readonly Grid<float> weights;
    private readonly PoissonSolver membrane;

    public Estimate(Raster pixels, Grid<bool> hole)
    {
        (Pixels, Hole, Colors) = (pixels, hole, pixels.Channels < 3 ? 1 : 3);
        (sums, weights) = (new Raster(hole.Width, hole.Height, pixels.Channels), new Grid<float>(hole.Width, hole.Height));
        membrane = new PoissonSolver(hole) { Tolerance = 1e-3 };
        Luma = new float[hole.Values.Length + PatchSearch.Overrun];
        Relevance = DistanceTransform.To(hole);
        foreach (ref float value in Relevance.Values.AsSpan())
        {
            value = value == 0 || value > Reach ? 0 : MathF.Pow(Decay, value - 1);
        }

        UpdateLuma();
    }

    public Raster Pixels { get; }

    public Grid<bool> Hole { get; }

    /// <summary>The number of planes, alpha left out.</summary>
    public int Colors { get; }

    /// <summary>What patches are matched by, with room to read past the end.</summary>
    public float[] Luma { get; }

    /// <summary>How much it matters that a prediction fits each pixel: 1 beside the hole, and 0 in it.</summary>
    public Grid<float> Relevance { get; }

    /// <summary>Whether a patch has something to predict, away from its edge, and enough to predict it from.</summary>
    [MethodImpl(Simd.Hot)]
    public bool IsWorthPredicting(Rect patch)
    {
        Rect core = Hole.Frame.Contains(patch.Grow(1)) ? patch.Grow(-1) : patch;
        return CountMissing(core) > 0 && patch.Area - CountMissing(patch) >= patch.Width / 2;
    }

    /// <summary>Adds a prediction whose top-left pixel is (x, y). Threads must keep to rows of their own.</summary>
    [MethodImpl(Simd.Hot)]
    public void Add(Raster prediction, Grid<float> taper, float weight, int x, int y)
    {
        for (int row = 0; row < taper.Height; row++)
        {
            ReadOnlySpan<float> tapers = taper.Row(row);
            Simd.AddScaled(weights.Row(y + row).Slice(x, tapers.Length), tapers, weight);
            for (int c = 0; c < sums.Channels; c++)
            {
                ReadOnlySpan<float> predicted = prediction[c].Row(row), now = Pixels[c].Row(y + row)[x..];
                Span<float> sum = sums[c].Row(y + row)[x..];
                for (int i = 0; i < tapers.Length; i++)
                {
                    sum[i] += weight * tapers[i] * (predicted[i] - now[i]);
                }
            }
        }
    }

    /// <summary>
    /// Moves the hole to the mean of its predictions. Their error on the known pixels around it is spread inwards by a membrane and
    /// taken off, so no seam is left. The core of a wide hole, which no patch reached, follows its rim smoothly.
    /// </summary>
    public void Commit()
    {
        PoissonSolver? core = FindUnreached() is { } unreached ? new PoissonSolver(unreached) : null;
        foreach (var (plane, change) in Pixels.Planes.Zip(sums.Planes))
        {
            Cores.Rows(Hole.Height, Hole.Width, y => Divide(change.Row(y), weights.Row(y)));
            core?.Solve(change);
            AddInHole(plane, change, 1);
            membrane.Solve(change);
            AddInHole(plane, change, -1);
            Array.Clear(change.Values);
        }

        Array.Clear(weights.Values);
        UpdateLuma();
    }

    [MethodImpl(Simd.Hot)]
    private static void Divide(Span<float> sums, ReadOnlySpan<float> weights)
    {
        for (int x = 0; x < sums.Length; x++)
        {
            sums[x] = weights[x] > 0 ? sums[x] / weights[x] : 0;
        }
    }

    [MethodImpl(Simd.Hot)]
    private void AddInHole(Grid<float> plane, Grid<float> change, float sign)
    {
        ReadOnlySpan<bool> marks = Hole.Values;
        for (int i = 0; marks[i..].IndexOf(true) is >= 0 and int gap;)
        {
            for (i += gap; i < marks.Length && marks[i]; i++)
            {
                plane.Values[i] += sign * change.Values[i];
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private Grid<bool>? FindUnreached()
    {
        Grid<bool>? unreached = null;
        ReadOnlySpan<bool> marks = Hole.Values;
        for (int i = 0; i < marks.Length; i++)
        {
            if (marks[i] && weights.Values[i] == 0)
            {
                (unreached ??= new Grid<bool>(Hole.Width, Hole.Height)).Values[i] = true;
            }
        }

        return unreached;
    }

    [MethodImpl(Simd.Hot)]
    private int CountMissing(Rect area)
    {
        int count = 0;
        for (int y = area.Y; y < area.Bottom; y++)
        {
            count += Hole.Row(y).Slice(area.X, area.Width).Count(true);
        }

        return count;
    }

    private void UpdateLuma() => Filters.Gaussian(Imaging.Colors.Luma(Pixels), GrainSigma).Values.CopyTo(Luma, 0);
}
