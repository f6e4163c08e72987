using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Judging;

/// <summary>The figures of a <see cref="Verdict"/> at one scale. A composite is a layer's area with the fill in it.</summary>
internal static class Flaws
{
    /// <summary>Added to the figures that are divided or multiplied, so that differences too faint to see do not count.</summary>
    private const float FaintRelief = 8, FaintColor = 2, FaintStep = 1, FaintStray = 8;

    [MethodImpl(Hot)]
    public static (double Edges, double Shapes, double Repetition) Likeness(Field field)
    {
        double border = 0, all = 0, copies = 0;
        int onBorder = 0, count = field.Layer.Cells.Length;
        foreach (Cell cell in field.Layer.Cells)
        {
            float distance = field.Distance(cell);
            (all, copies) = (all + distance, copies + Math.Max(1, field.Copies(cell)));
            if (field.Layer.Depth[cell.X, cell.Y] <= 2)
            {
                (border, onBorder) = (border + MathF.Sqrt(distance), onBorder + 1);
            }
        }

        // Inside, the root is taken last, so that one mangled spot outweighs many slight misfits.
        return (onBorder == 0 ? 1 : border / onBorder, Math.Sqrt(all / count), copies / count);
    }

    /// <summary>Compares the fill with the layer's guess. Colour is squared, so that one foreign thing outweighs a slight tint.</summary>
    [MethodImpl(Hot)]
    public static (double Texture, double Color) Departure(Layer layer, Grid<ulong> composite)
    {
        double ratios = 0, colors = 0;
        ulong[] expected = layer.Guess.Values;
        for (int i = 0; i < expected.Length; i++)
        {
            if (layer.Hole.Values[i])
            {
                Vector128<float> found = Texel.Texture(composite.Values[i]), wanted = Texel.Texture(expected[i]);
                ratios += MathF.Abs(MathF.Log((found[2] + found[3] + FaintRelief) / (wanted[2] + wanted[3] + FaintRelief)));
                colors += (Texel.Color(composite.Values[i]) - Texel.Color(expected[i])).AsVector4().LengthSquared();
            }
        }

        return (Math.Exp(ratios / layer.HoleSize), FaintColor + Math.Sqrt(colors / layer.HoleSize));
    }

    [MethodImpl(Hot)]
    public static double Stray(Grid<ulong> composite, Grid<ulong>? bridged)
    {
        double sum = 0;
        int count = 0;
        for (int i = 0; i < bridged?.Values.Length; i++)
        {
            if (bridged.Values[i] != Texel.Unknown)
            {
                (sum, count) = (sum + Texel.ColorDistance(composite.Values[i], bridged.Values[i]), count + 1);
            }
        }

        return 1 + sum / Math.Max(1, count) / FaintStray;
    }

    [MethodImpl(Hot)]
    public static double Seam(Layer layer, Grid<ulong> composite)
    {
        double across = FaintStep, beside = FaintStep;
        var (texels, hole) = (composite.Values, layer.Hole.Values);
        foreach (int step in (ReadOnlySpan<int>)[1, composite.Width])
        {
            for (int i = step; i + 2 * step < texels.Length; i++)
            {
                var (before, first, second, after) = (texels[i - step], texels[i], texels[i + step], texels[i + 2 * step]);
                if (hole[i] != hole[i + step] && Math.Min(Math.Min(before, first), Math.Min(second, after)) != Texel.Unknown)
                {
                    across += FaintStep + Texel.ColorDistance(first, second);
                    beside += FaintStep + (Texel.ColorDistance(before, first) + Texel.ColorDistance(second, after)) / 2;
                }
            }
        }

        return Math.Max(across / beside, beside / across);
    }
}
