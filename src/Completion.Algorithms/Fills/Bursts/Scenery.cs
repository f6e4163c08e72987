using System.Numerics;
using System.Runtime.CompilerServices;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>The place itself, as far as the sources agree on it. What a source shows elsewhere is judged by its likeness to that.</summary>
internal sealed class Scenery
{
    /// <summary>A source shows the scenery if this share of the others agree with it, or this many.</summary>
    private const float Majority = 0.6f, Enough = 1.7f;

    /// <summary>In cells. Where two dark coats overlap they agree too, but in a patch that is narrower than twice this.</summary>
    private const float Narrow = 5;

    /// <summary>The blur, in blocks of 4×4 cells, that gives the known share of the scenery; and a low and an ample share.</summary>
    private const float KnownBlur = 4, Scant = 0.25f, Ample = 0.45f;

    /// <summary>Walls and ground change little along a row, so a patch is looked for this many cells to each side.</summary>
    private const int RowReach = 50;

    /// <summary>The least difference from another source for which a patch is looked for.</summary>
    private const float LeastDissent = 0.2f;

    /// <summary>A colour that nothing is near.</summary>
    private static readonly Vector4 Unknown = new(9);

    private static readonly Cross Patch = new(Arm: 2, Found: 0.02f, Absent: 0.12f);

    private readonly Grid<Vector4> colors;
    private readonly LocalColors palette;

    [MethodImpl(Simd.Hot)]
    public Scenery(CellPicture[] sources, Grid<float>[] support)
    {
        colors = new(support[0].Width, support[0].Height);
        Grid<bool> agreed = new(colors.Width, colors.Height), compared = agreed.Copy();
        for (int i = 0; i < colors.Values.Length; i++)
        {
            int best = 0, others = -1;
            for (int source = 0; source < sources.Length; source++)
            {
                best = support[source].Values[i] > support[best].Values[i] ? source : best;
                others += sources[source].Covered.Values[i] ? 1 : 0;
            }

            (colors.Values[i], compared.Values[i]) = (sources[best].Color.Values[i], others > 0);
            agreed.Values[i] = others > 0 && support[best].Values[i] >= float.MinNative(Enough, Majority * others);
        }

        agreed = Morphology.Grow(Morphology.Grow(agreed, -Narrow), Narrow);
        colors.PasteWhere(agreed.Not(), colors.Map(_ => Unknown));
        (palette, Contested) = (new LocalColors(colors, agreed), compared.And(agreed.Not()));
        var (near, all) = (Density(agreed), Density(compared));
        Known = new(colors.Width, colors.Height, (x, y) =>
            Interpolation.Ramp(near[x / 4, y / 4] / (all[x / 4, y / 4] + 0.01f), Scant, Ample));
    }

    /// <summary>The cells that two or more sources show, and on which they do not agree.</summary>
    public Grid<bool> Contested { get; }

    /// <summary>From 1 where much of the scenery around a cell is known, to 0 in a crowd, where everything looks strange.</summary>
    public Grid<float> Known { get; }

    /// <summary>From 0 where a source has the colours and the patterns of the scenery around, to 1 where it has neither.</summary>
    /// <param name="source">The source.</param>
    /// <param name="dissent">How much the others differ from it. Where they do not, the result is of no use.</param>
    [MethodImpl(Simd.Hot)]
    public Grid<float> Strangeness(CellPicture source, Grid<float> dissent)
    {
        var patterns = new Grid<float>((colors.Width + 1) / 2, (colors.Height + 1) / 2, (column, row) =>
        {
            var (x, y) = (2 * column, 2 * row);
            bool isWanted = dissent[x, y] > LeastDissent || Contested[x, y];
            return isWanted ? Patch.Absence(source.Color, x, y, colors, across: RowReach, down: 1) : 0;
        });
        Grid<float> strangeness = palette.Rarity(source);
        for (int y = 0; y < colors.Height; y++)
        {
            for (int x = 0; x < colors.Width; x++)
            {
                strangeness[x, y] = (strangeness[x, y] + patterns[x / 2, y / 2]) / 2;
            }
        }

        return strangeness;
    }

    private static Grid<float> Density(Grid<bool> marks) => Filters.Gaussian(HalfSize.Halve(HalfSize.Halve(marks.ToFloats())), KnownBlur);
}
