namespace Completion.Files;

/// <summary>Reads masks, and fits them to their photos.</summary>
internal static class MaskReader
{
    /// <summary>The marked pixels, at the size of <paramref name="photo"/> if there is one.</summary>
    /// <remarks>A mask of what to copy, and not of a hole, may well mark most of its photo.</remarks>
    public static Mask Read(string path, Image? photo, bool invert, Action<string> warn, bool isHole = true)
    {
        Mask mask = Paint.Find(PhotoReader.Read(path, warn));
        mask = invert ? mask.Invert() : mask;
        if (photo is not null && mask.Frame != photo.Frame)
        {
            RequireSameShape(path, mask, photo);
            warn($"The mask {path} is {mask.Width}×{mask.Height}, and was scaled to the photo's {photo.Width}×{photo.Height}.");
            mask = Scale(mask, photo.Width, photo.Height);
        }

        if (isHole && !mask.IsFull && mask.Count > 0.51 * mask.Frame.Area)
        {
            warn($"The mask {path} marks {100L * mask.Count / mask.Frame.Area}% of the photo. "
                + $"If you meant the rest, {(invert ? "leave out" : "add")} --invert-mask.");
        }

        return mask;
    }

    /// <summary>The photo's transparent area with its soft rim, or null if it has none.</summary>
    public static Mask? FromTransparency(Image photo)
    {
        if (!photo.HasAlpha)
        {
            return null;
        }

        Grid<ushort> alpha = Traits.Measure(photo, photo.Frame, Trait.Opacity);
        int solid = Math.Max(1, (int)alpha.Values.Max());
        var hole = new Mask(alpha.Map(opacity => opacity < solid));
        return hole.IsEmpty ? null : hole;
    }

    private static void RequireSameShape(string path, Mask mask, Image photo)
    {
        // Whoever scaled the mask rounded its sides to whole pixels.
        int rounding = Math.Max(Math.Max(mask.Width, mask.Height), Math.Max(photo.Width, photo.Height));
        bool Fits(long width, long height) => Math.Abs(width * photo.Height - height * photo.Width) < rounding;

        if (!Fits(mask.Width, mask.Height))
        {
            string cure = !Fits(mask.Height, mask.Width) ? "Paint the mask over this photo, uncropped."
                : photo.Find(Keys.Turned) is null ? "It would fit if turned by a quarter: rotate the mask."
                : "It would fit if turned by a quarter: the photo stands as its EXIF orientation asks, so rotate the mask.";
            throw new BadInputException($"The mask {path} is {mask.Width}×{mask.Height}, "
                + $"but the photo is {photo.Width}×{photo.Height}, another shape. {cure}");
        }
    }

    /// <summary>Marks every pixel that a marked one overlaps, so that thin lines survive shrinking.</summary>
    private static Mask Scale(Mask mask, int width, int height)
    {
        static int Floor(long at, long to, long from) => (int)(at * to / from);
        static int Ceiling(long at, long to, long from) => (int)((at * to + from - 1) / from);
        Rect Cover(Rect area) => Rect.FromEdges(
            Floor(area.X, width, mask.Width), Floor(area.Y, height, mask.Height),
            Ceiling(area.Right, width, mask.Width), Ceiling(area.Bottom, height, mask.Height));

        Rect window = Cover(mask.Bounds);
        var marks = new Grid<bool>(window.Width, window.Height);
        for (int y = mask.Bounds.Y; y < mask.Bounds.Bottom; y++)
        {
            ReadOnlySpan<bool> row = mask.Row(y);
            foreach (Range run in row.Split(false))
            {
                var (start, length) = run.GetOffsetAndLength(row.Length);
                Rect part = Cover(new Rect(mask.Bounds.X + start, y, length, 1)).Shift(-window.X, -window.Y);
                for (int line = part.Y; length > 0 && line < part.Bottom; line++)
                {
                    marks.Row(line).Slice(part.X, part.Width).Fill(true);
                }
            }
        }

        return new Mask(width, height, marks, window.X, window.Y);
    }
}
