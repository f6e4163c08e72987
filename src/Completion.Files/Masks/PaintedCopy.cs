using System.Runtime.CompilerServices;

namespace Completion.Files;

/// <summary>
/// Finds the paint on a copy of a photo. Saving and scaling change every pixel a little, but those errors cancel within a block, while
/// paint does not. Pixels that differ strongly in such blocks are paint, and so is what has the paint's colour beside or among them.
/// </summary>
internal sealed class PaintedCopy
{
    private const int BlockSide = 4;

    /// <summary>A JPEG rings this many blocks away from paint, by less than this share of the paint's own difference.</summary>
    private const int RingingReach = 3;
    private const float RingingShare = 0.4f;

    /// <summary>In levels of 255: the faintest paint on an exact copy and on a JPEG, and how much paint of one colour varies.</summary>
    private const float Faintest = 3, FaintestInJpeg = 12, PaintTolerance = 2, PaintToleranceInJpeg = 16;

    /// <summary>Paint differs by this many times a block's median difference, and by this share of the contrast in its block.</summary>
    private const float NoiseFactor = 6, ContrastShare = 0.15f;

    private readonly byte[] copy, original;
    private readonly Grid<bool> marks;
    private readonly bool isLossy;

    /// <summary>Null unless the copy has transparency.</summary>
    private readonly (Grid<byte> Copy, Grid<byte> Original)? opacities;

    private PaintedCopy(Image picture, Image photo)
    {
        (copy, original) = (Rgb(picture), Rgb(photo));
        (marks, isLossy) = (new Grid<bool>(picture.Width, picture.Height), picture.Metadata.Jpeg?.Quality is not null);
        opacities = picture.HasAlpha || photo.HasAlpha ? (Opacity(picture), Opacity(photo)) : null;
        if (opacities is var (inCopy, inPhoto) && !inCopy.Values.ContainsAnyExcept(byte.MaxValue))
        {
            // An editor that drops transparency shows a ground of its own choosing there, which is no paint.
            foreach (int i in inPhoto.Map(opacity => opacity < byte.MaxValue).Places().Select(IndexOf))
            {
                copy.AsSpan(3 * i, 3).CopyTo(original.AsSpan(3 * i));
            }

            opacities = null;
        }
    }

    private float Tolerance => isLossy ? PaintToleranceInJpeg : PaintTolerance;

    /// <summary>The paint, at the picture's size, or null if the picture is no copy of the photo.</summary>
    public static Mask? Find(Image picture, Image photo, bool isPhotograph)
    {
        // An editor either converts the colours and says so, or keeps their numbers.
        Image under = picture.Frame == photo.Frame ? photo : Resized(photo, picture.Frame);
        bool isCopy = Resemblance.IsCopy(picture, under);
        if (!isCopy && isPhotograph)
        {
            under = ColorProfiles.Convert(under, picture);
            isCopy = Resemblance.IsCopy(picture, under);
        }

        if (!isCopy)
        {
            return null;
        }

        // Black and white alone is a mask, even one that was traced from the photo.
        var search = new PaintedCopy(picture, under);
        return search.opacities is null && search.IsBlackAndWhite() ? null : search.FindPaint();
    }

    private static Image Resized(Image photo, Rect size)
    {
        Raster pixels = Resample.Warp(photo, Axis.Fit(photo.Width, size.Width), Axis.Fit(photo.Height, size.Height), Sdk.Kernel.Lanczos);
        return Image.From(pixels, photo.Depth).WithAttachments(PhotoMetadata.OfColors(photo.Icc));
    }

    private static byte[] Rgb(Image picture)
    {
        using var vips = new Vips();
        VipsImage pixels = vips.Wrap(picture);
        pixels = picture.HasAlpha ? vips.Keep(pixels.Flatten([0], maxAlpha: (1 << picture.Depth) - 1)) : pixels;
        return vips.Samples(vips.Keep(pixels.Colourspace(Interpretation.Srgb)));
    }

    private static Grid<byte> Opacity(Image picture) =>
        Traits.Measure(picture, picture.Frame, Trait.Opacity).Map(opacity => (byte)(opacity >> (picture.Depth - 8)));

    /// <summary>How far the colour of one picture's pixel is from another's, in the channel that differs most.</summary>
    private static int Distance(byte[] a, int i, byte[] b, int j) =>
        Math.Max(Math.Abs(a[3 * i] - b[3 * j]), Math.Max(Math.Abs(a[3 * i + 1] - b[3 * j + 1]), Math.Abs(a[3 * i + 2] - b[3 * j + 2])));

    private bool IsBlackAndWhite()
    {
        byte[] blackAndWhite = [0, 0, 0, 255, 255, 255];
        bool IsNear(int i, int tone) => Distance(copy, i, blackAndWhite, tone) <= 4 * Tolerance;
        return Enumerable.Range(0, marks.Values.Length).All(i => IsNear(i, 0) || IsNear(i, 1));
    }

    private Mask FindPaint()
    {
        int across = (marks.Width + BlockSide - 1) / BlockSide, down = (marks.Height + BlockSide - 1) / BlockSide;
        var (shifts, contrasts) = (new Grid<float>(across, down), new Grid<float>(across, down));
        Cores.Rows(down, marks.Width * BlockSide, y =>
        {
            for (int x = 0; x < across; x++)
            {
                (shifts[x, y], contrasts[x, y]) = Measure(Block(x, y));
            }
        });

        // Where the photo is flat, a copy is exact, which says nothing of its noise.
        float noise = shifts.Values.Where((_, i) => contrasts.Values[i] > Faintest).DefaultIfEmpty(0).Median();
        float faintest = (isLossy ? FaintestInJpeg : Faintest) + NoiseFactor * noise;
        bool mayRing = isLossy || noise > 0;
        Grid<float> floors = contrasts.Map(contrast => faintest + (mayRing ? ContrastShare * contrast : 0));
        Cores.Rows(down, marks.Width * BlockSide, y =>
        {
            for (int x = 0; x < across; x++)
            {
                MarkBlock(x, y, shifts, floors, mayRing);
            }
        });
        SpreadOverChanges(least: noise + (isLossy ? Faintest : 0));
        FillEnclosures();

        // The colours are compared over black, where it does not show that black was rubbed out, or painted on nothing.
        for (int i = 0; opacities is var (inCopy, inPhoto) && i < marks.Values.Length; i++)
        {
            marks.Values[i] |= Math.Abs(inCopy.Values[i] - inPhoto.Values[i]) > byte.MaxValue / 2;
        }

        return new Mask(marks);
    }

    /// <summary>Follows each colour of paint as far as the copy differs from the photo by more than <paramref name="least"/>.</summary>
    private void SpreadOverChanges(float least)
    {
        foreach (var (paint, start) in Rim())
        {
            bool IsPaint(int i) => Distance(copy, i, copy, paint) <= Tolerance && Distance(copy, i, original, i) > least;
            FloodFill.From([start], marks.Frame, Connectivity.Four, (x, y) => !marks[x, y] && (marks[x, y] = IsPaint(IndexOf((x, y)))));
        }
    }

    /// <summary>Marks the patches of the paint's colour that it encloses, though nothing changed there.</summary>
    private void FillEnclosures()
    {
        var (seen, inside) = (new HashSet<(int, int)>(), marks.Frame.Grow(-1));
        foreach (var (paint, start) in Rim().Where(rim => !seen.Contains(rim.Outside)))
        {
            var (patch, isEnclosed) = (new HashSet<(int X, int Y)>(), true);
            bool Fits(int x, int y) => inside.Contains(x, y) && Distance(copy, IndexOf((x, y)), copy, paint) <= 2 * Tolerance;
            FloodFill.From([start], marks.Frame, Connectivity.Four, (x, y) =>
            {
                if (!isEnclosed || marks[x, y] || !patch.Add((x, y)))
                {
                    return false;
                }

                // A pixel that an earlier patch has seen and left unmarked leads outside.
                isEnclosed = seen.Add((x, y)) && Fits(x, y);
                return isEnclosed;
            });
            patch.ToList().ForEach(at => marks[at.X, at.Y] = isEnclosed);
        }
    }

    /// <summary>Each unmarked pixel that shares a side with a marked one, and that one's index.</summary>
    private List<(int Paint, (int X, int Y) Outside)> Rim() =>
    [
        .. from at in marks.Places()
           from beside in new (int X, int Y)[] { (at.X, at.Y - 1), (at.X - 1, at.Y), (at.X + 1, at.Y), (at.X, at.Y + 1) }
           where marks.Frame.Contains(beside.X, beside.Y) && !marks[beside.X, beside.Y]
           select (IndexOf(at), beside),
    ];

    private int IndexOf((int X, int Y) at) => at.Y * marks.Width + at.X;

    private Rect Block(int x, int y) => new Rect(x * BlockSide, y * BlockSide, BlockSide, BlockSide).Intersect(marks.Frame);

    /// <summary>How far the copy's mean colour is from the photo's, and the photo's contrast, each in the channel that has most.</summary>
    [MethodImpl(Simd.Hot)]
    private (float Shift, float Contrast) Measure(Rect block)
    {
        int shift = 0, contrast = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            int sum = 0, least = byte.MaxValue, most = 0;
            for (int y = block.Y; y < block.Bottom; y++)
            {
                for (int x = block.X, i = 3 * (y * marks.Width + x) + channel; x < block.Right; x++, i += 3)
                {
                    (sum, least, most) = (sum + copy[i] - original[i], Math.Min(least, original[i]), Math.Max(most, original[i]));
                }
            }

            (shift, contrast) = (Math.Max(shift, Math.Abs(sum)), Math.Max(contrast, most - least));
        }

        return ((float)shift / (BlockSide * BlockSide), contrast);
    }

    /// <summary>Marks the pixels of a block that differ clearly, if it or a neighbour is shifted by more than its noise can be.</summary>
    [MethodImpl(Simd.Hot)]
    private void MarkBlock(int column, int row, Grid<float> shifts, Grid<float> floors, bool mayRing)
    {
        var (strongest, isNearPaint) = (0f, false);
        Rect around = new Rect(column, row, 1, 1).Grow(RingingReach).Intersect(shifts.Frame);
        for (int y = around.Y; y < around.Bottom; y++)
        {
            for (int x = around.X; x < around.Right; x++)
            {
                strongest = Math.Max(strongest, shifts[x, y]);
                isNearPaint |= Math.Abs(x - column) <= 1 && Math.Abs(y - row) <= 1 && shifts[x, y] > floors[x, y];
            }
        }

        Rect block = isNearPaint ? Block(column, row) : default;
        float least = Math.Max(floors[column, row], mayRing ? RingingShare * strongest : 0);
        for (int y = block.Y; y < block.Bottom; y++)
        {
            for (int x = block.X, i = y * marks.Width + x; x < block.Right; x++, i++)
            {
                marks.Values[i] = Distance(copy, i, original, i) > least;
            }
        }
    }
}
