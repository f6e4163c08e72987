using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Poisson;

/// <summary>How a solve by conjugate gradients went: by how much each step lowered the energy.</summary>
internal sealed record Convergence(IReadOnlyList<double> Gains, bool IsConverged)
{
    public int Steps => Gains.Count;

    /// <summary>The energy after every step, given the last.</summary>
    public Descent EndingAt(double energy) =>
        new([.. Enumerable.Range(0, Steps + 1).Select(step => (step, energy + Gains.Skip(step).Sum()))], IsConverged);
}

/// <summary>
/// Solves −Δu = f on a hole with the five-point Laplacian: u is given on the other pixels, and a neighbour beyond the grid
/// drops out of the stencil. Conjugate gradients, preconditioned by multigrid. One solver serves many planes, in turn.
/// </summary>
internal sealed class PoissonSolver
{
    /// <summary>A fortieth of an 8-bit level.</summary>
    public const double DefaultTolerance = 1e-4;

    public const int DefaultIterations = 100;

    private readonly Grid<bool> hole;
    private readonly Level level;
    private readonly Multigrid multigrid;

    // The change to u, the residual, the preconditioned residual (and then Ap), and the search direction.
    private readonly float[] x, r, z, p;

    public PoissonSolver(Grid<bool> hole)
    {
        this.hole = hole;
        level = new Level(hole);
        multigrid = new Multigrid(level);
        (x, r, z, p) = (level.NewVector(), level.NewVector(), level.NewVector(), level.NewVector());
    }

    /// <summary>Stop once M⁻¹r, which estimates the error, is below this in every pixel.</summary>
    public double Tolerance { get; init; } = DefaultTolerance;

    public int Iterations { get; init; } = DefaultIterations;

    /// <summary>Replaces the hole's values in <paramref name="u"/>, whatever they were. No <paramref name="f"/> means zero.</summary>
    public Convergence Solve(Grid<float> u, Grid<float>? f = null)
    {
        // Starting from the border's mean keeps a constant image exactly constant.
        float start = BorderMean(u);
        level.ForEach(strip => Begin(strip, u, f, start));

        var gains = new List<double>();
        for (double previous = double.PositiveInfinity; ;)
        {
            multigrid.Solve(r, z);
            var (rz, error) = MeasureResidual();
            bool isConverged = error <= Tolerance || rz < 1e-25;
            if (isConverged || gains.Count >= Iterations)
            {
                level.ForEach(strip => Finish(strip, u, start));
                return new Convergence(gains, isConverged);
            }

            float beta = (float)(rz / previous);
            level.ForEach(strip => Turn(strip, beta));
            float alpha = (float)(rz / level.Sum(ApplyToDirection));
            level.ForEach(strip => Advance(strip, alpha));
            gains.Add(alpha * rz / 2);
            previous = rz;
        }
    }

    private float BorderMean(Grid<float> u)
    {
        // Where the hole meets a known pixel along rows; along columns if it spans every row that it touches.
        double sum = 0;
        int count = 0;
        for (int y = 0; y < hole.Height; y++)
        {
            ReadOnlySpan<bool> row = hole.Row(y);
            int first = row.IndexOf(true), after = row.LastIndexOf(true) + 1;
            (sum, count) = first > 0 ? (sum + u[first - 1, y], count + 1) : (sum, count);
            (sum, count) = first >= 0 && after < row.Length ? (sum + u[after, y], count + 1) : (sum, count);
        }

        int known = hole.Values.IndexOf(false);
        return count > 0 ? (float)(sum / count) : known >= 0 ? u.Values[known] : 0;
    }

    /// <summary>r = f + Δu₀, where u₀ is <paramref name="start"/> all over the hole.</summary>
    [MethodImpl(Hot)]
    private void Begin(Strip strip, Grid<float> u, Grid<float>? f, float start)
    {
        var (width, height, free, values) = (hole.Width, hole.Height, hole.Values, u.Values);
        for (int row = strip.Y; row < Math.Min(strip.Y + 2, height); row++)
        {
            int i = level.Index(strip.X, row), end = Math.Min(strip.X + strip.Length, width);
            x.AsSpan(i, strip.Length).Clear();
            for (int column = strip.X, at = row * width + column; column < end; column++, i++, at++)
            {
                if (free[at])
                {
                    float sum = f is null ? 0 : f.Values[at];
                    sum += column > 0 && !free[at - 1] ? values[at - 1] - start : 0;
                    sum += column + 1 < width && !free[at + 1] ? values[at + 1] - start : 0;
                    sum += row > 0 && !free[at - width] ? values[at - width] - start : 0;
                    sum += row + 1 < height && !free[at + width] ? values[at + width] - start : 0;
                    r[i] = sum;
                }
            }
        }
    }

    private (double Rz, double Largest) MeasureResidual()
    {
        var gate = new Lock();
        float largest = 0;
        double rz = level.Sum(strip =>
        {
            var (dot, most) = MeasureResidual(strip);
            lock (gate)
            {
                largest = Math.Max(largest, most);
            }

            return dot;
        });
        return (rz, largest);
    }

    [MethodImpl(Hot)]
    private (float Rz, float Largest) MeasureResidual(Strip strip)
    {
        Vector<float> dot = default, largest = default;
        for (int row = strip.Y; row < strip.Y + 2; row++)
        {
            for (int i = level.Index(strip.X, row), end = i + strip.Length; i < end; i += Lanes)
            {
                dot += r.At(i) * z.At(i);
                largest = Vector.MaxNative(largest, Vector.Abs(z.At(i)));
            }
        }

        return (Vector.Sum(dot), Greatest(largest));
    }

    /// <summary>p ← z + βp.</summary>
    [MethodImpl(Hot)]
    private void Turn(Strip strip, float beta)
    {
        for (int row = strip.Y; row < strip.Y + 2; row++)
        {
            for (int i = level.Index(strip.X, row), end = i + strip.Length; i < end; i += Lanes)
            {
                p.Put(i, z.At(i) + beta * p.At(i));
            }
        }
    }

    /// <summary>z ← Ap, and returns p·Ap.</summary>
    [MethodImpl(Hot)]
    private double ApplyToDirection(Strip strip)
    {
        Vector<float> dot = default;
        for (int row = strip.Y; row < strip.Y + 2; row++)
        {
            for (int i = level.Index(strip.X, row), end = i + strip.Length; i < end; i += Lanes)
            {
                Vector<float> applied = level.Apply(p, i);
                z.Put(i, applied);
                dot += p.At(i) * applied;
            }
        }

        return Vector.Sum(dot);
    }

    /// <summary>x ← x + αp; r ← r − αAp.</summary>
    [MethodImpl(Hot)]
    private void Advance(Strip strip, float alpha)
    {
        for (int row = strip.Y; row < strip.Y + 2; row++)
        {
            for (int i = level.Index(strip.X, row), end = i + strip.Length; i < end; i += Lanes)
            {
                x.Put(i, x.At(i) + alpha * p.At(i));
                r.Put(i, r.At(i) - alpha * z.At(i));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Finish(Strip strip, Grid<float> u, float start)
    {
        for (int row = strip.Y; row < Math.Min(strip.Y + 2, hole.Height); row++)
        {
            ReadOnlySpan<bool> free = hole.Row(row);
            Span<float> values = u.Row(row);
            for (int column = strip.X; column < Math.Min(strip.X + strip.Length, free.Length); column++)
            {
                values[column] = free[column] ? start + x[level.Index(column, row)] : values[column];
            }
        }
    }
}
