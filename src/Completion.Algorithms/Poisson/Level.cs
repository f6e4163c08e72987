using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Poisson;

/// <summary>Cells from (X, Y) rightwards, on the even row Y and the one below. X and Length are whole blocks.</summary>
internal readonly record struct Strip(int X, int Y, int Length);

/// <summary>
/// The operator −Δ on one grid, as a network of conductances: (Au)ₚ = leakₚ·uₚ + Σ w(uₚ − u_q) over free neighbours q.
/// The leak is the conductance to known cells; the frame has none, which makes it a Neumann border. Vectors on a level are
/// padded arrays, zero on known cells, and only the strips that hold free cells are ever touched.
/// </summary>
internal sealed class Level
{
    /// <summary>Two vectors, so that a block restricts to a whole one.</summary>
    private const int Block = 2 * MostLanes;

    private readonly float[] right, down, diagonal, inverseDiagonal;
    private readonly int cellsPerStrip;

    /// <summary>The finest level: unit conductances between the hole's pixels.</summary>
    public Level(Grid<bool> hole)
        : this(hole.Width, hole.Height, FindStrips(hole))
    {
        ForEach(strip => Connect(hole, strip));
    }

    private Level(int width, int height, Strip[] strips)
    {
        (Width, Height, Stride, Strips) = (width, height, RoundUp(width, Block), strips);
        cellsPerStrip = (int)(strips.Sum(strip => 2L * strip.Length) / Math.Max(1, strips.Length));
        (right, down, diagonal, inverseDiagonal) = (NewVector(), NewVector(), NewVector(), NewVector());
    }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    public Strip[] Strips { get; }

    public float[] NewVector() => new float[(Height + 3) * Stride];

    [MethodImpl(Inline)]
    public int Index(int x, int y) => (y + 1) * Stride + x;

    // A vector pass is so light that a thread is worth waking only for several times the usual band.
    public void ForEach(Action<Strip> body) => Cores.Rows(Strips.Length, cellsPerStrip / 2, i => body(Strips[i]));

    public double Sum(Func<Strip, double> term) => Cores.Sum(Strips.Length, cellsPerStrip / 2, i => term(Strips[i]));

    /// <summary>Au at the cells from <paramref name="i"/> on.</summary>
    [MethodImpl(Inline)]
    public Vector<float> Apply(float[] u, int i) =>
        diagonal.At(i) * u.At(i)
        - (right.At(i) * u.At(i + 1) + right.At(i - 1) * u.At(i - 1))
        - (down.At(i) * u.At(i + Stride) + down.At(i - Stride) * u.At(i - Stride));

    /// <summary>One over A's diagonal, and zero on known cells.</summary>
    [MethodImpl(Inline)]
    public Vector<float> InverseDiagonal(int i) => inverseDiagonal.At(i);

    /// <summary>The same network with each 2×2 cells merged into one.</summary>
    public Level Coarsen()
    {
        var coarse = new Level((Width + 1) / 2, (Height + 1) / 2, HalveStrips());
        ForEach(strip => MergeConductances(coarse, strip));
        coarse.ForEach(coarse.CompleteDiagonal);
        return coarse;
    }

    private static Strip[] FindStrips(Grid<bool> hole)
    {
        var strips = new List<Strip>();
        for (int y = 0; y < hole.Height; y += 2)
        {
            ReadOnlySpan<bool> upper = hole.Row(y), lower = hole.Row(Math.Min(y + 1, hole.Height - 1));
            for (int x = 0; x < hole.Width; x += Block)
            {
                int length = Math.Min(Block, hole.Width - x);
                if (upper.Slice(x, length).Contains(true) || lower.Slice(x, length).Contains(true))
                {
                    AddBlock(strips, x, y);
                }
            }
        }

        return [.. strips];
    }

    private Strip[] HalveStrips()
    {
        var used = new Grid<bool>((Stride / Block + 1) / 2, (Height + 3) / 4);
        foreach (Strip strip in Strips)
        {
            used.Row(strip.Y / 4)[(strip.X / (2 * Block))..((strip.X + strip.Length - 1) / (2 * Block) + 1)].Fill(true);
        }

        var strips = new List<Strip>();
        for (int i = 0; i < used.Values.Length; i++)
        {
            if (used.Values[i])
            {
                AddBlock(strips, i % used.Width * Block, i / used.Width * 2);
            }
        }

        return [.. strips];
    }

    private static void AddBlock(List<Strip> strips, int x, int y)
    {
        if (strips is [.., var last] && last.Y == y && last.X + last.Length == x)
        {
            strips[^1] = last with { Length = last.Length + Block };
        }
        else
        {
            strips.Add(new Strip(x, y, Block));
        }
    }

    [MethodImpl(Hot)]
    private void Connect(Grid<bool> hole, Strip strip)
    {
        for (int y = strip.Y; y < Math.Min(strip.Y + 2, Height); y++)
        {
            int vertical = (y > 0 ? 1 : 0) + (y + 1 < Height ? 1 : 0);
            for (int x = strip.X; x < Math.Min(strip.X + strip.Length, Width); x++)
            {
                if (hole[x, y])
                {
                    int i = Index(x, y), neighbours = vertical + (x > 0 ? 1 : 0) + (x + 1 < Width ? 1 : 0);
                    right[i] = x + 1 < Width && hole[x + 1, y] ? 1 : 0;
                    down[i] = y + 1 < Height && hole[x, y + 1] ? 1 : 0;
                    diagonal[i] = neighbours;
                    inverseDiagonal[i] = neighbours > 0 ? 1f / neighbours : 0;
                }
            }
        }
    }

    /// <summary>Sets the coarse links, and leaves each coarse cell's leak in its diagonal.</summary>
    [MethodImpl(Hot)]
    private void MergeConductances(Level coarse, Strip strip)
    {
        for (int x = strip.X; x < strip.X + strip.Length; x += 2)
        {
            int i = Index(x, strip.Y), j = i + Stride, merged = coarse.Index(x / 2, strip.Y / 2);

            // Two links side by side, twice as long.
            coarse.right[merged] = (right[i + 1] + right[j + 1]) / 2;
            coarse.down[merged] = (down[j] + down[j + 1]) / 2;

            // The merged cell's centre is further from the border: a resistance of ¼ in series, exact for a straight one.
            float leak = Math.Max(0, Leak(i) + Leak(i + 1) + Leak(j) + Leak(j + 1));
            coarse.diagonal[merged] = leak / (1 + leak / 4);
        }
    }

    [MethodImpl(Hot)]
    private void CompleteDiagonal(Strip strip)
    {
        for (int y = strip.Y; y < strip.Y + 2; y++)
        {
            for (int i = Index(strip.X, y), end = i + strip.Length; i < end; i++)
            {
                diagonal[i] += Links(i);
                inverseDiagonal[i] = diagonal[i] > 1e-4f ? 1 / diagonal[i] : 0;
            }
        }
    }

    [MethodImpl(Inline)]
    private float Links(int i) => right[i] + right[i - 1] + down[i] + down[i - Stride];

    [MethodImpl(Inline)]
    private float Leak(int i) => diagonal[i] - Links(i);
}
