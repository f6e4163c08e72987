using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Poisson;

/// <summary>
/// One V-cycle: a symmetric positive definite approximation of A⁻¹, to precondition conjugate gradients. It smooths with two
/// Jacobi steps on the way down and two on the way up, and moves between grids by sums and copies over 2×2 cells.
/// </summary>
internal sealed class Multigrid
{
    // Chebyshev's weights for the eigenvalues of D⁻¹A from ½ to 2, which the coarser grid cannot see.
    private const float GentleStep = 0.5617f, BoldStep = 1.3895f;

    private readonly Level level;
    private readonly float[] scratch;
    private readonly (Multigrid Cycle, float[] Residual, float[] Correction)? coarser;

    public Multigrid(Level level)
    {
        this.level = level;
        scratch = level.NewVector();
        if (level.Width > 1 || level.Height > 1)
        {
            Level coarse = level.Coarsen();
            coarser = (new Multigrid(coarse), coarse.NewVector(), coarse.NewVector());
        }
    }

    /// <summary>Sets u ≈ A⁻¹b.</summary>
    public void Solve(float[] b, float[] u)
    {
        if (coarser is not var (cycle, residual, correction))
        {
            level.ForEach(strip => RelaxFromZero(strip, b, u, 1));
            return;
        }

        level.ForEach(strip => RelaxFromZero(strip, b, scratch, GentleStep));
        level.ForEach(strip => Relax(strip, b, scratch, u, BoldStep));

        level.ForEach(strip => RestrictResidual(strip, b, u, cycle.level, residual));
        cycle.Solve(residual, correction);
        level.ForEach(strip => AddCorrection(strip, u, cycle.level, correction));

        level.ForEach(strip => Relax(strip, b, u, scratch, BoldStep));
        level.ForEach(strip => Relax(strip, b, scratch, u, GentleStep));
    }

    [MethodImpl(Hot)]
    private void RelaxFromZero(Strip strip, float[] b, float[] next, float step)
    {
        for (int y = strip.Y; y < strip.Y + 2; y++)
        {
            for (int i = level.Index(strip.X, y), end = i + strip.Length; i < end; i += Lanes)
            {
                next.Put(i, step * level.InverseDiagonal(i) * b.At(i));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Relax(Strip strip, float[] b, float[] u, float[] next, float step)
    {
        for (int y = strip.Y; y < strip.Y + 2; y++)
        {
            for (int i = level.Index(strip.X, y), end = i + strip.Length; i < end; i += Lanes)
            {
                next.Put(i, u.At(i) + step * level.InverseDiagonal(i) * (b.At(i) - level.Apply(u, i)));
            }
        }
    }

    [MethodImpl(Hot)]
    private void RestrictResidual(Strip strip, float[] b, float[] u, Level coarse, float[] residual)
    {
        int target = coarse.Index(strip.X / 2, strip.Y / 2);
        for (int i = level.Index(strip.X, strip.Y), end = i + strip.Length; i < end; i += 2 * Lanes, target += Lanes)
        {
            // Seen as 64-bit lanes, each pair of neighbours is one lane: its low half is the even cell.
            Vector<ulong> first = Vector.AsVectorUInt64(ResidualOfTwoRows(b, u, i));
            Vector<ulong> second = Vector.AsVectorUInt64(ResidualOfTwoRows(b, u, i + Lanes));
            Vector<float> even = Vector.AsVectorSingle(Vector.Narrow(first, second));
            Vector<float> odd = Vector.AsVectorSingle(Vector.Narrow(first >>> 32, second >>> 32));
            residual.Put(target, even + odd);
        }
    }

    [MethodImpl(Inline)]
    private Vector<float> ResidualOfTwoRows(float[] b, float[] u, int i) =>
        b.At(i) - level.Apply(u, i) + (b.At(i + level.Stride) - level.Apply(u, i + level.Stride));

    [MethodImpl(Hot)]
    private void AddCorrection(Strip strip, float[] u, Level coarse, float[] correction)
    {
        for (int y = strip.Y; y < strip.Y + 2; y++)
        {
            int source = coarse.Index(strip.X / 2, y / 2);
            for (int i = level.Index(strip.X, y), end = i + strip.Length; i < end; i += 2 * Lanes, source += Lanes)
            {
                Vector.Widen(Vector.AsVectorUInt32(correction.At(source)), out Vector<ulong> first, out Vector<ulong> second);
                AddToFreeCells(u, i, Vector.AsVectorSingle(first | (first << 32)));
                AddToFreeCells(u, i + Lanes, Vector.AsVectorSingle(second | (second << 32)));
            }
        }
    }

    [MethodImpl(Inline)]
    private void AddToFreeCells(float[] u, int i, Vector<float> change) =>
        u.Put(i, u.At(i) + (change & Vector.GreaterThan<float>(level.InverseDiagonal(i), Vector<float>.Zero)));
}
