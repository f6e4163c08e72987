using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Variational;

/// <summary>
/// The usual TGV² (Bredies, Kunisch, Pock 2010): Dw is the symmetrised gradient, and each pixel's norms are Euclidean over all
/// channels together, so that their edges coincide.
/// </summary>
internal sealed class SymmetricSlopeTerm(Lattice lattice, int channels, float alpha1, float alpha2, SlopeSteps steps)
    : SlopeTerm(lattice, channels, steps)
{
    private readonly Field dualXx = new(lattice, channels), dualYy = new(lattice, channels), dualXy = new(lattice, channels);

    protected override (Field, Rect, float)[] Fields =>
    [
        .. base.Fields,
        (dualXx, WithRight.Intersect(WithRight.Shift(1, 0)), 2),
        (dualYy, WithBelow.Intersect(WithBelow.Shift(0, 1)), 2),
        (dualXy, Corners, 2),
    ];

    [MethodImpl(Hot)]
    public override void Ascend(Run run, Field ahead)
    {
        Vectors pSquares = new(stackalloc float[Run.Longest], 0, run.Length), qSquares = new(stackalloc float[Run.Longest], 0, run.Length);
        var stencil = new Stencil(Lattice, run);
        Vector<float> sigmaP = new(Steps.SigmaP), sigmaQ = new(Steps.SigmaQ);
        for (int c = 0; c < ahead.Channels; c++)
        {
            Vectors u = ahead[c, run], wx = AheadX[c, run], wy = AheadY[c, run], px = DualX[c, run], py = DualY[c, run];
            Vectors qxx = dualXx[c, run], qyy = dualYy[c, run], qxy = dualXy[c, run];
            for (nint k = 0; k < run.Length; k += Lanes)
            {
                Vector<float> x = px[k] + sigmaP * (stencil.Across(u, k) - wx[k]), y = py[k] + sigmaP * (stencil.Down(u, k) - wy[k]);
                var (xx, yy, xy) = Strain(stencil, wx, wy, k);
                (xx, yy, xy) = (qxx[k] + sigmaQ * xx, qyy[k] + sigmaQ * yy, qxy[k] + sigmaQ * xy);
                (px[k], py[k], qxx[k], qyy[k], qxy[k]) = (x, y, xx, yy, xy);
                pSquares[k] += x * x + y * y;
                qSquares[k] += xx * xx + yy * yy + 2 * xy * xy;
            }
        }

        Project(run, pSquares, alpha1, DualX, DualY);
        Project(run, qSquares, alpha2, dualXx, dualYy, dualXy);
    }

    [MethodImpl(Hot)]
    public override void Descend(Run run, int c, Vectors force)
    {
        var stencil = new Stencil(Lattice, run);
        Vectors wx = SlopeX[c, run], wy = SlopeY[c, run], aheadX = AheadX[c, run], aheadY = AheadY[c, run];
        Vectors px = DualX[c, run], py = DualY[c, run], qxx = dualXx[c, run], qyy = dualYy[c, run], qxy = dualXy[c, run];
        Vector<float> tau = new(Steps.Tau);
        for (nint k = 0; k < run.Length; k += Lanes)
        {
            force[k] += stencil.Divergence(px, py, k);
            Move(wx, aheadX, k, tau * (px[k] + (qxx[k + 1] - qxx[k]) + (qxy[k] - qxy[k - stencil.Row])));
            Move(wy, aheadY, k, tau * (py[k] + (qyy[k + stencil.Row] - qyy[k]) + (qxy[k] - qxy[k - 1])));
        }
    }

    [MethodImpl(Hot)]
    public override double Energy(Run run, Field image)
    {
        var stencil = new Stencil(Lattice, run);
        Vector<float> sum = default;
        for (nint k = 0; k < run.Length; k += Lanes)
        {
            Vector<float> first = default, second = default;
            for (int c = 0; c < image.Channels; c++)
            {
                Vectors u = image[c, run], wx = SlopeX[c, run], wy = SlopeY[c, run];
                Vector<float> x = stencil.Across(u, k) - wx[k], y = stencil.Down(u, k) - wy[k];
                var (xx, yy, xy) = Strain(stencil, wx, wy, k);
                first += x * x + y * y;
                second += xx * xx + yy * yy + 2 * xy * xy;
            }

            sum += alpha1 * Vector.SquareRoot(first) + alpha2 * Vector.SquareRoot(second);
        }

        return Vector.Sum(sum);
    }

    /// <summary>The symmetrised gradient of w.</summary>
    [MethodImpl(Inline)]
    private static (Vector<float> Xx, Vector<float> Yy, Vector<float> Xy) Strain(in Stencil stencil, Vectors wx, Vectors wy, nint k) => (
        stencil.Has(k - 1) * stencil.Has(k + 1) * (wx[k] - wx[k - 1]),
        stencil.HasAbove * stencil.HasBelow * (wy[k] - wy[k - stencil.Row]),
        0.5f * (stencil.Down(wx, k) + stencil.Across(wy, k)));

    /// <summary>Brings each pixel's dual vector into a ball, given its squared length, which is overwritten.</summary>
    [MethodImpl(Hot)]
    private static void Project(Run run, Vectors squares, float radius, params ReadOnlySpan<Field> duals)
    {
        Vectors scales = squares;
        for (nint k = 0; k < run.Length; k += Lanes)
        {
            scales[k] = Shrinkage(squares[k], new Vector<float>(radius));
        }

        foreach (Field dual in duals)
        {
            for (int c = 0; c < dual.Channels; c++)
            {
                Vectors values = dual[c, run];
                for (nint k = 0; k < run.Length; k += Lanes)
                {
                    values[k] *= scales[k];
                }
            }
        }
    }
}
