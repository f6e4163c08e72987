using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Matching.Flow;

/// <summary>
/// Finds each known patch of a picture in another, coarse to fine, by dense inverse search (Kroeger, Timofte, Dai, Van Gool 2016).
/// Patches also try their neighbours' flows and the caller's guesses, so that thin things with large parallax are not lost.
/// </summary>
internal sealed class InverseSearch
{
    private const int Stride = FlowLevel.Stride, Sweeps = 2, Steps = 4, LeastSide = 32;

    /// <summary>A flow from elsewhere must lower the cost by this much, so that a patch does not jump to the next window along.</summary>
    private const float Inertia = 0.02f;

    /// <summary>In pixels. A guess this near the present flow would descend to it.</summary>
    private const float SameFlow = 0.5f;

    private readonly List<FlowLevel> levels;

    /// <param name="grey">The picture.</param>
    /// <param name="wanted">Its pixels to look for. The others have no influence.</param>
    /// <param name="depth">The most levels of the pyramid. Each doubles the reach, which is about 3 pixels for one.</param>
    public InverseSearch(Grid<float> grey, Grid<bool> wanted, int depth)
    {
        levels = [new FlowLevel(grey, wanted.ToFloats())];
        while (levels.Count < depth && levels[^1].Grey is { Width: >= LeastSide, Height: >= LeastSide })
        {
            levels.Add(levels[^1].Halved());
        }
    }

    /// <summary>The patches in their grid. One that was not looked for, or not found, has an infinite cost.</summary>
    /// <param name="other">A picture of the same size and contrast.</param>
    /// <param name="guesses">Each takes a point to where it may be in the other picture.</param>
    /// <param name="depth">The most levels to use.</param>
    public Grid<PatchFlow> Find(Grid<float> other, IReadOnlyList<Func<Vector2, Vector2>> guesses, int depth = int.MaxValue)
    {
        Grid<PatchFlow> Search(int index, Grid<float> picture)
        {
            Grid<PatchFlow>? coarse = index + 1 < Math.Min(depth, levels.Count) ? Search(index + 1, HalfSize.Halve(picture)) : null;
            var found = new Grid<PatchFlow>(levels[index].Patches.Width, levels[index].Patches.Height);
            InBands(found, (first, end) => Start(levels[index], picture, found, first, end, coarse, guesses, 1 << index));
            for (int sweep = 0; sweep < Sweeps; sweep++)
            {
                Cores.ThrowIfCancelled();
                Propagate(levels[index], picture, found, direction: sweep % 2 == 0 ? 1 : -1);
            }

            return found;
        }

        return Search(0, other);
    }

    /// <summary>The patches with their costs where they lie, without any search.</summary>
    public Grid<PatchFlow> Compare(Grid<float> other)
    {
        var compared = new Grid<PatchFlow>(levels[0].Patches.Width, levels[0].Patches.Height);
        InBands(compared, (first, end) => Compare(levels[0], other, compared, first, end));
        return compared;
    }

    /// <summary>Calls <paramref name="body"/> with the index of each band's first patch, and of the one past its last.</summary>
    private static void InBands(Grid<PatchFlow> patches, Action<int, int> body) =>
        Cores.Bands(patches.Height, patches.Width * Stride * Stride, (top, bottom) => body(top * patches.Width, bottom * patches.Width));

    [MethodImpl(Simd.Hot)]
    private static void Compare(FlowLevel level, Grid<float> other, Grid<PatchFlow> compared, int first, int end)
    {
        var patch = new PatchTemplate();
        for (int n = first; n < end; n++)
        {
            int i = n % compared.Width, j = n / compared.Width;
            compared[i, j] = new PatchFlow(new Vector2(i + 1, j + 1) * Stride, default, float.PositiveInfinity, 0, default);
            if (level.Patches[i, j])
            {
                patch.Load(level, i * Stride, j * Stride);
                compared[i, j] = compared[i, j] with { Cost = patch.Cost(other, default, out _), Energy = patch.Energy };
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Start(
        FlowLevel level, Grid<float> other, Grid<PatchFlow> found, int first, int end, Grid<PatchFlow>? coarse,
        IReadOnlyList<Func<Vector2, Vector2>> guesses, int scale)
    {
        var patch = new PatchTemplate();
        for (int n = first; n < end; n++)
        {
            int i = n % found.Width, j = n / found.Width;
            var (at, flow, cost) = (new Vector2(i + 1, j + 1) * Stride, Vector2.Zero, float.PositiveInfinity);
            if (!level.Patches[i, j])
            {
                found[i, j] = new PatchFlow(at, flow, cost, 0, default);
                continue;
            }

            patch.Load(level, i * Stride, j * Stride);
            Try(patch, other, default, ref flow, ref cost);
            for (int k = 0; k < 4 && coarse is not null; k++)
            {
                int column = (i - 1) / 2 + k % 2, row = (j - 1) / 2 + k / 2;
                if (coarse.Frame.Contains(column, row) && float.IsFinite(coarse[column, row].Cost))
                {
                    Try(patch, other, 2 * coarse[column, row].Flow, ref flow, ref cost);
                }
            }

            for (int k = 0; k < guesses.Count; k++)
            {
                Try(patch, other, guesses[k](at * scale) / scale - at, ref flow, ref cost);
            }

            found[i, j] = new PatchFlow(at, flow, cost, patch.Energy, patch.Structure);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Propagate(FlowLevel level, Grid<float> other, Grid<PatchFlow> found, int direction)
    {
        var patch = new PatchTemplate();
        for (int n = direction > 0 ? 0 : found.Values.Length - 1; (uint)n < found.Values.Length; n += direction)
        {
            int i = n % found.Width, j = n / found.Width;
            if (!level.Patches[i, j])
            {
                continue;
            }

            var (flow, cost) = (found[i, j].Flow, found[i, j].Cost);
            for (int k = 0; k < 2; k++)
            {
                int column = i - k * direction, row = j - (1 - k) * direction;
                if (found.Frame.Contains(column, row) && level.Patches[column, row] && IsWorthTrying(found[column, row].Flow, flow, cost))
                {
                    patch.Load(level, i * Stride, j * Stride);
                    Try(patch, other, found[column, row].Flow, ref flow, ref cost);
                }
            }

            found[i, j] = found[i, j] with { Flow = flow, Cost = cost };
        }
    }

    [MethodImpl(Simd.Inline)]
    private static bool IsWorthTrying(Vector2 guess, Vector2 flow, float cost) =>
        cost >= Inertia && (Vector2.DistanceSquared(guess, flow) >= SameFlow * SameFlow || !float.IsFinite(cost));

    /// <summary>Descends from a guess while that helps, and takes the result if it is clearly the better.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Try(PatchTemplate patch, Grid<float> other, Vector2 guess, ref Vector2 flow, ref float cost)
    {
        if (!IsWorthTrying(guess, flow, cost))
        {
            return;
        }

        float reached = patch.Cost(other, guess, out Vector2 step);
        for (int k = 0; k < Steps && step.LengthSquared() > 1e-3f; k++)
        {
            float next = patch.Cost(other, guess + step, out Vector2 nextStep);
            if (next >= reached)
            {
                break;
            }

            (guess, reached, step) = (guess + step, next, nextStep);
        }

        if (reached + Inertia < cost)
        {
            (flow, cost) = (guess, reached);
        }
    }
}
