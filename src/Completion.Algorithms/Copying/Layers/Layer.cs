using System.Runtime.CompilerServices;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Copying.Layers;

/// <summary>From a pixel of the hole to the pixel that it is copied from. The default is no offset at all.</summary>
internal readonly record struct Offset(int X, int Y);

/// <summary>A block of 2×2 pixels, by its top-left one. Its pixels share an offset, and its patch is the 8×8 around it.</summary>
internal readonly record struct Cell(int X, int Y);

/// <summary>
/// A hole and its surroundings at one scale. Coordinates count from the corner of <see cref="Area"/>, so those of a source
/// may be negative.
/// </summary>
internal sealed class Layer
{
    /// <summary>Room for the cells that lie just outside the hole, and for their patches.</summary>
    public const int Margin = 8;

    private const int MostSamples = 4096;

    private readonly Grid<ulong> texels, sources;
    private readonly Lazy<Grid<ulong>> guess;
    private readonly int origin;

    /// <param name="texels">The window.</param>
    /// <param name="hole">The texels to fill. Others may be unknown too.</param>
    /// <param name="usable">The texels that may be copied.</param>
    /// <param name="level">How many times the window has been halved.</param>
    public Layer(Grid<ulong> texels, Grid<bool> hole, Grid<bool> usable, int level)
    {
        var marks = new Mask(hole);
        Rect around = marks.Bounds.Grow(Margin);
        Area = Rect.FromEdges(around.X & ~1, around.Y & ~1, around.Right + 1 & ~1, around.Bottom + 1 & ~1);
        (this.texels, Level, HoleSize, Frame) = (texels, level, marks.Count, texels.Frame.Shift(-Area.X, -Area.Y));
        (Hole, Known) = (hole.Crop(Area), texels.Crop(Area));

        // The frame is no border: depth counts from pixels of the photo alone.
        Depth = DistanceTransform.To(hole.Crop(VisibleInWindow), false).Crop(Hole.Frame.Shift(-Visible.X, -Visible.Y));
        Deepest = Depth.Values.Max();

        sources = KeepUsable(texels, usable);
        origin = (Area.Y + Margin) * Stride + Area.X + Margin;
        (Cells, Samples) = (FindCells(), FindSamples());
        guess = new(() => Chords.Fill(this));
    }

    public int Level { get; }

    /// <summary>The rectangle around the hole, in the window's coordinates. It may overhang the window.</summary>
    public Rect Area { get; }

    /// <summary>The window.</summary>
    public Rect Frame { get; }

    /// <summary>The part of the area that lies in the window.</summary>
    public Rect Visible => Frame.Intersect(Hole.Frame);

    /// <summary>The same, in the window's coordinates.</summary>
    public Rect VisibleInWindow => Visible.Shift(Area.X, Area.Y);

    public Grid<bool> Hole { get; }

    public int HoleSize { get; }

    /// <summary>Each hole pixel's distance from the border.</summary>
    public Grid<float> Depth { get; }

    public float Deepest { get; }

    /// <summary>The area's texels.</summary>
    public Grid<ulong> Known { get; }

    /// <summary>The area's texels, with a smooth guess at the hole.</summary>
    public Grid<ulong> Guess => guess.Value;

    /// <summary>The cells that touch the hole or lie next to it, row by row.</summary>
    public Cell[] Cells { get; }

    /// <summary>Blocks that may be copied, spread over the whole window, however small a part of it is usable.</summary>
    public Cell[] Samples { get; }

    /// <summary>The distance between rows in <see cref="SourcesFrom"/>.</summary>
    public int Stride => sources.Width;

    /// <summary>A texel of the window, usable or not; unknown beyond it.</summary>
    [MethodImpl(Inline)]
    public ulong At(int x, int y) => Frame.Contains(x, y) ? texels[x + Area.X, y + Area.Y] : Texel.Unknown;

    /// <summary>A texel that may be copied, else unknown.</summary>
    [MethodImpl(Inline)]
    public ulong Source(int x, int y) => Frame.Contains(x, y) ? sources.Values[origin + y * Stride + x] : Texel.Unknown;

    /// <summary>The texels that may be copied, from (x, y) on. A patch may overhang the window.</summary>
    [MethodImpl(Inline)]
    public ReadOnlySpan<ulong> SourcesFrom(int x, int y) => sources.Values.AsSpan(origin + y * Stride + x);

    /// <summary>Whether all of the 2×2 block at (x, y) may be copied.</summary>
    [MethodImpl(Inline)]
    public bool CanCopy(int x, int y)
    {
        var (values, i) = (sources.Values, origin + y * Stride + x);
        return Frame.Contains(x, y) && values[i] != Texel.Unknown && values[i + 1] != Texel.Unknown
            && values[i + Stride] != Texel.Unknown && values[i + Stride + 1] != Texel.Unknown;
    }

    [MethodImpl(Inline)]
    public bool IsHole(int x, int y) => Hole.Frame.Contains(x, y) && Hole[x, y];

    [MethodImpl(Hot)]
    private static Grid<ulong> KeepUsable(Grid<ulong> texels, Grid<bool> usable)
    {
        var kept = new Grid<ulong>(texels.Width + 2 * Margin, texels.Height + 2 * Margin);
        for (int y = 0; y < texels.Height; y++)
        {
            for (int x = 0; x < texels.Width; x++)
            {
                kept[x + Margin, y + Margin] = usable[x, y] ? texels[x, y] : Texel.Unknown;
            }
        }

        return kept;
    }

    [MethodImpl(Hot)]
    private Cell[] FindCells()
    {
        var cells = new List<Cell>();
        Grid<bool> near = Morphology.Grow(Texels.Halve(Hole, least: 1), 1);
        for (int y = 0; y < Hole.Height; y += 2)
        {
            for (int x = 0; x < Hole.Width; x += 2)
            {
                if (near[x / 2, y / 2] && Frame.Contains(x, y))
                {
                    cells.Add(new Cell(x, y));
                }
            }
        }

        return [.. cells];
    }

    [MethodImpl(Hot)]
    private Cell[] FindSamples()
    {
        var samples = new List<Cell>();
        for (int step = 1 + (int)Math.Sqrt(Frame.Area / MostSamples); step > 0 && samples.Count < 64; step /= 2)
        {
            samples.Clear();
            for (int y = Frame.Y; y < Frame.Bottom; y += step)
            {
                for (int x = Frame.X; x < Frame.Right; x += step)
                {
                    if (CanCopy(x, y))
                    {
                        samples.Add(new Cell(x, y));
                    }
                }
            }
        }

        return [.. samples];
    }
}
