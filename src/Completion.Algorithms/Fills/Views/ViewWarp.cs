using System.Numerics;
using System.Runtime.CompilerServices;
using Completion.Algorithms.Matching.Geometry;

namespace Completion.Algorithms.Fills.Views;

/// <summary>Takes the photo's points to a shot's: by a flow for the parallax, and then by a homography.</summary>
/// <param name="Plane">Between full-size pixels.</param>
/// <param name="Grid">Where the flow is defined.</param>
/// <param name="Flow">In the grid's samples, and given at every second one.</param>
internal sealed record ViewWarp(Homography Plane, SampleGrid Grid, Grid<Vector2>? Flow = null)
{
    public Vector2 Apply(Vector2 point) => Plane.Apply(Flow is null ? point : point + Grid.Step * Flow.Bilinear(Grid.FromPhoto(point) / 2));

    /// <summary>Applies it to the middle of each sample in a row of another grid.</summary>
    [MethodImpl(Simd.Hot)]
    public void Apply(SampleGrid target, int y, Span<Vector2> points)
    {
        Vector2 first = target.ToPhoto(new(0.5f, y + 0.5f)), step = new(target.Step.X, 0);
        Vector2 firstCell = Grid.FromPhoto(first) / 2, cellStep = step / Grid.Step / 2, pixels = Grid.Step;
        for (int x = 0; x < points.Length; x++)
        {
            points[x] = Plane.Apply(first + x * step + (Flow is null ? default : pixels * Flow.Bilinear(firstCell + x * cellStep)));
        }
    }

    /// <summary>Corrected by a flow that was measured against what this warp renders.</summary>
    [MethodImpl(Simd.Hot)]
    public ViewWarp After(Grid<Vector2> correction)
    {
        Grid<Vector2> composed = correction.Copy();
        for (int y = 0; Flow is not null && y < composed.Height; y++)
        {
            for (int x = 0; x < composed.Width; x++)
            {
                composed[x, y] += Flow.Bilinear(new Vector2(x + 0.5f, y + 0.5f) + correction[x, y] / 2);
            }
        }

        return this with { Flow = composed };
    }

    /// <summary>The part of the shot that a window of the photo needs.</summary>
    public Rect Footprint(Rect window, Rect shot)
    {
        const int Probes = 16;
        Vector2 least = new(float.MaxValue), most = new(float.MinValue);
        for (int k = 0; k < (Probes + 1) * (Probes + 1); k++)
        {
            Vector2 share = new Vector2(k % (Probes + 1), k / (Probes + 1)) / Probes;
            Vector2 point = Apply(new Vector2(window.X, window.Y) + share * new Vector2(window.Width, window.Height));
            (least, most) = (Vector2.MinNumber(least, point), Vector2.MaxNumber(most, point));
        }

        // The flow may bulge between two probes.
        var size = new Vector2(shot.Width, shot.Height);
        Vector2 slack = Vector2.Min(most - least, size) / Probes + new Vector2(2 * Interpolation.Lobes);
        least = Vector2.Clamp(least - slack, default, size);
        most = Vector2.Clamp(most + slack, default, size);
        return Rect.FromEdges((int)least.X, (int)least.Y, (int)most.X, (int)most.Y);
    }
}
