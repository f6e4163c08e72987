using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Variational;

/// <summary>
/// TGV with plain ℓ₁ norms, channel by channel. Dw holds only the cross terms: the horizontal slope differenced down, and the
/// vertical slope differenced across.
/// </summary>
internal sealed class MixedSlopeTerm(Lattice lattice, int channels, float alpha1, float alpha2, SlopeSteps steps)
    : SlopeTerm(lattice, channels, steps)
{
    private readonly Field dualXy = new(lattice, channels), dualYx = new(lattice, channels);

    protected override (Field, Rect, float)[] Fields => [.. base.Fields, (dualXy, Corners, 2), (dualYx, Corners, 2)];

    [MethodImpl(Hot)]
    public override void Ascend(Run run, Field ahead)
    {
        var stencil = new Stencil(Lattice, run);
        Vector<float> pLimit = new(alpha1), qLimit = new(alpha2), sigmaP = new(Steps.SigmaP), sigmaQ = new(Steps.SigmaQ);
        for (int c = 0; c < ahead.Channels; c++)
        {
            Vectors u = ahead[c, run], wx = AheadX[c, run], wy = AheadY[c, run];
            Vectors px = DualX[c, run], py = DualY[c, run], qxy = dualXy[c, run], qyx = dualYx[c, run];
            for (nint k = 0; k < run.Length; k += Lanes)
            {
                px[k] = Vector.ClampNative(px[k] + sigmaP * (stencil.Across(u, k) - wx[k]), -pLimit, pLimit);
                py[k] = Vector.ClampNative(py[k] + sigmaP * (stencil.Down(u, k) - wy[k]), -pLimit, pLimit);
                qxy[k] = Vector.ClampNative(qxy[k] + sigmaQ * stencil.Down(wx, k), -qLimit, qLimit);
                qyx[k] = Vector.ClampNative(qyx[k] + sigmaQ * stencil.Across(wy, k), -qLimit, qLimit);
            }
        }
    }

    [MethodImpl(Hot)]
    public override void Descend(Run run, int c, Vectors force)
    {
        var stencil = new Stencil(Lattice, run);
        Vectors wx = SlopeX[c, run], wy = SlopeY[c, run], aheadX = AheadX[c, run], aheadY = AheadY[c, run];
        Vectors px = DualX[c, run], py = DualY[c, run], qxy = dualXy[c, run], qyx = dualYx[c, run];
        Vector<float> tau = new(Steps.Tau);
        for (nint k = 0; k < run.Length; k += Lanes)
        {
            force[k] += stencil.Divergence(px, py, k);
            Move(wx, aheadX, k, tau * (px[k] + qxy[k] - qxy[k - stencil.Row]));
            Move(wy, aheadY, k, tau * (py[k] + qyx[k] - qyx[k - 1]));
        }
    }

    [MethodImpl(Hot)]
    public override double Energy(Run run, Field image)
    {
        var stencil = new Stencil(Lattice, run);
        Vector<float> sum = default;
        for (int c = 0; c < image.Channels; c++)
        {
            Vectors u = image[c, run], wx = SlopeX[c, run], wy = SlopeY[c, run];
            for (nint k = 0; k < run.Length; k += Lanes)
            {
                sum += alpha1 * (Vector.Abs(stencil.Across(u, k) - wx[k]) + Vector.Abs(stencil.Down(u, k) - wy[k]))
                    + alpha2 * (Vector.Abs(stencil.Down(wx, k)) + Vector.Abs(stencil.Across(wy, k)));
            }
        }

        return Vector.Sum(sum);
    }
}
