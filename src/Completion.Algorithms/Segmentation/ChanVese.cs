using System.Numerics;
using System.Runtime.CompilerServices;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Segmentation;

/// <summary>The weights of the energy, the time step, and the width ε of H(t) = ½(1 + (2/π)·atan(t/ε)).</summary>
internal sealed record ChanVeseModel(float Mu, float Nu, float Lambda1, float Lambda2, float Step, float Epsilon);

/// <summary>
/// Minimises μ·length + ν·area + λ₁∫inside |g − c₁|² + λ₂∫outside |g − c₂|² over a level set φ that is positive inside
/// (Chan, Vese 2001), by Getreuer's semi-implicit step (IPOL 2012) with Neumann borders. Two departures: all pixels step at
/// once, so that rows are independent; and |∇φ| is kept above η, so that the plateaus of a truncated φ do not freeze.
/// </summary>
internal sealed class ChanVese
{
    private const float EtaSquared = 0.01f;

    private readonly ChanVeseModel model;
    private readonly int width, height, stride;
    private readonly float[][] g;

    /// <summary>1 where a pixel counts towards a mean; and the most that φ may be there.</summary>
    private readonly float[] counts, ceiling;

    /// <summary>For each row: the number of pixels inside, then the sum of each channel over them.</summary>
    private readonly Grid<float> insideSums;
    private readonly double[] totals;
    private readonly float[] c1, c2, rowChange;
    private float[] phi, next;

    public ChanVese(Raster colors, Grid<Role> roles, Grid<float> start, ChanVeseModel model)
    {
        (this.model, width, height, stride) = (model, colors.Width, colors.Height, RoundUp(colors.Width) + MostLanes);
        g = [.. colors.Planes.Select(Pad)];
        (counts, ceiling, phi, next) = (NewPlane(), NewPlane(), NewPlane(), NewPlane());
        (insideSums, c1, c2, rowChange) = (new(1 + g.Length, height), new float[g.Length], new float[g.Length], new float[height]);
        Cores.Rows(height, width, y =>
        {
            SetRoles(roles.Row(y), Index(y));
            SumWhere(counts, y);
        });
        totals = SumColumns();
        LevelSet = start;
    }

    /// <summary>A copy of φ. Setting it holds it to the pixels' roles.</summary>
    public Grid<float> LevelSet
    {
        get
        {
            var copy = new Grid<float>(width, height);
            Cores.Rows(height, width, y => phi.AsSpan(Index(y), width).CopyTo(copy.Row(y)));
            return copy;
        }

        set => Cores.Rows(height, width, y => SetRow(value.Row(y), y));
    }

    /// <summary>Takes one step, and returns the largest change of φ.</summary>
    public float Advance()
    {
        UpdateMeans();
        Cores.Bands(height, width / 2, AdvanceRows);
        (phi, next) = (next, phi);
        return rowChange.Max();
    }

    /// <summary>The energy of the present split, with the length taken by forward differences of its indicator.</summary>
    public double Energy()
    {
        UpdateMeans();
        return Cores.Sum(height, width, RowEnergy);
    }

    // A ghost pixel rings the image, and a spare vector parts the rows, so that no thread writes into another's.
    private float[] NewPlane() => new float[(height + 3) * stride + 2 * MostLanes];

    [MethodImpl(Inline)]
    private int Index(int y) => (y + 1) * stride + MostLanes;

    private float[] Pad(Grid<float> plane)
    {
        float[] padded = NewPlane();
        Cores.Rows(height, width, y => plane.Row(y).CopyTo(padded.AsSpan(Index(y))));
        return padded;
    }

    [MethodImpl(Hot)]
    private void SetRoles(ReadOnlySpan<Role> roles, int start)
    {
        for (int x = 0; x < roles.Length; x++)
        {
            (counts[start + x], ceiling[start + x]) = (roles[x] == Role.Ignored ? 0 : 1, roles[x] == Role.Free ? float.MaxValue : -0.5f);
        }
    }

    [MethodImpl(Hot)]
    private void SetRow(ReadOnlySpan<float> values, int y)
    {
        values.CopyTo(phi.AsSpan(Index(y)));
        for (int i = Index(y), end = i + width; i < end; i += Lanes)
        {
            phi.Put(i, Vector.MinNative(phi.At(i), ceiling.At(i)));
        }

        FinishRow(phi, y);
    }

    [MethodImpl(Hot)]
    private double[] SumColumns()
    {
        var sums = new double[insideSums.Width];
        for (int i = 0; i < insideSums.Values.Length; i++)
        {
            sums[i % sums.Length] += insideSums.Values[i];
        }

        return sums;
    }

    /// <summary>A side with no pixels takes the mean of all, which keeps everything finite.</summary>
    private void UpdateMeans()
    {
        double[] inside = SumColumns();
        for (int c = 0; c < g.Length; c++)
        {
            double overall = totals[c + 1] / Math.Max(1, totals[0]);
            c1[c] = (float)(inside[0] > 0 ? inside[c + 1] / inside[0] : overall);
            c2[c] = (float)(inside[0] < totals[0] ? (totals[c + 1] - inside[c + 1]) / (totals[0] - inside[0]) : overall);
        }
    }

    [MethodImpl(Hot)]
    private void AdvanceRows(int top, int bottom)
    {
        // The weights μ/|∇φ| of the links: across[x] to the left of pixel x, and those above and below the row.
        var (u, result, most, counted, width, stride) = (phi, next, ceiling, counts, this.width, this.stride);
        float[] across = new float[stride + MostLanes], above = new float[stride], below = new float[stride], force = new float[stride];
        Vector<float> epsilonSquared = new(model.Epsilon * model.Epsilon), gain = new(model.Step * model.Epsilon / MathF.PI);
        Link(Index(top - 1), stride, 1, below, width);
        for (int y = top; y < bottom; y++)
        {
            (above, below) = (below, above);
            Link(Index(y), stride, 1, below, width);
            Link(Index(y) - 1, 1, stride, across, width + 1);
            Force(Index(y), force);
            Vector<float> largest = default;
            for (int x = 0, i = Index(y); x < width; x += Lanes, i += Lanes)
            {
                // φ′ = φ + Δt·δ(φ)·(Σ w(φ_q − φ′) + force), solved for φ′, with δ = ε/(π(ε² + φ²)).
                Vector<float> here = u.At(i), left = across.At(x), right = across.At(x + 1), up = above.At(x), down = below.At(x);
                Vector<float> pull = left * (u.At(i - 1) - here) + right * (u.At(i + 1) - here)
                    + up * (u.At(i - stride) - here) + down * (u.At(i + stride) - here);
                Vector<float> change = gain * (pull + force.At(x)) / (epsilonSquared + here * here + gain * (left + right + up + down));
                Vector<float> moved = Vector.MinNative(here + change, most.At(i));
                result.Put(i, moved);
                largest = Vector.MaxNative(largest, Vector.Abs(moved - here) * counted.At(i));
            }

            rowChange[y] = Greatest(largest);
            FinishRow(result, y);
        }
    }

    /// <summary>μ/|∇φ| halfway from each pixel to the one <paramref name="along"/> further.</summary>
    [MethodImpl(Hot)]
    private void Link(int start, int along, int aside, float[] weights, int count)
    {
        var (u, mu) = (phi, new Vector<float>(model.Mu));
        for (int x = 0, i = start; x < count; x += Lanes, i += Lanes)
        {
            Vector<float> forward = u.At(i + along) - u.At(i), central = 0.5f * (u.At(i + aside) - u.At(i - aside));
            weights.Put(x, mu / Vector.SquareRoot(new Vector<float>(EtaSquared) + forward * forward + central * central));
        }
    }

    /// <summary>−ν − λ₁|g − c₁|² + λ₂|g − c₂|² along a row.</summary>
    [MethodImpl(Hot)]
    private void Force(int start, float[] force)
    {
        Vector<float> lambda1 = new(model.Lambda1), lambda2 = new(model.Lambda2), area = new(-model.Nu);
        for (int c = 0, count = width; c < g.Length; c++)
        {
            var (plane, inside, outside) = (g[c], new Vector<float>(c1[c]), new Vector<float>(c2[c]));
            for (int x = 0; x < count; x += Lanes)
            {
                Vector<float> fromInside = plane.At(start + x) - inside, fromOutside = plane.At(start + x) - outside;
                force.Put(x, (c == 0 ? area : force.At(x)) + lambda2 * fromOutside * fromOutside - lambda1 * fromInside * fromInside);
            }
        }
    }

    /// <summary>Copies a row's ends to its ghosts, and notes its sums for the next means.</summary>
    [MethodImpl(Hot)]
    private void FinishRow(float[] u, int y)
    {
        int first = Index(y);
        (u[first - 1], u[first + width]) = (u[first], u[first + width - 1]);
        if (y == 0)
        {
            u.AsSpan(first - 1, width + 2).CopyTo(u.AsSpan(first - 1 - stride));
        }

        if (y == height - 1)
        {
            u.AsSpan(first - 1, width + 2).CopyTo(u.AsSpan(first - 1 + stride));
        }

        SumWhere(u, y);
    }

    /// <summary>Counts and sums a row's pixels where <paramref name="u"/> is positive.</summary>
    [MethodImpl(Hot)]
    private void SumWhere(float[] u, int y)
    {
        for (int c = 0; c <= g.Length; c++)
        {
            float[] values = c == 0 ? counts : g[c - 1];
            Vector<float> sum = default;
            for (int i = Index(y), end = i + width; i < end; i += Lanes)
            {
                sum += values.At(i) & Vector.GreaterThan<float>(u.At(i), Vector<float>.Zero);
            }

            insideSums[c, y] = Vector.Sum(sum);
        }
    }

    [MethodImpl(Hot)]
    private double RowEnergy(int y)
    {
        double energy = 0;
        for (int i = Index(y), end = i + width; i < end; i++)
        {
            bool isInside = phi[i] > 0;
            float misfit = 0, jumps = (isInside != phi[i + 1] > 0 ? 1 : 0) + (isInside != phi[i + stride] > 0 ? 1 : 0);
            for (int c = 0; c < g.Length; c++)
            {
                float away = g[c][i] - (isInside ? c1[c] : c2[c]);
                misfit += away * away;
            }

            energy += counts[i] * (model.Mu * MathF.Sqrt(jumps) + (isInside ? model.Nu + model.Lambda1 * misfit : model.Lambda2 * misfit));
        }

        return energy;
    }
}
