namespace Completion.Files;

internal static class MaskScaling
{
    /// <summary>Marks every pixel that a marked one overlaps, so that thin lines survive shrinking.</summary>
    public static Mask Scale(this Mask mask, int width, int height)
    {
        static int Floor(long at, long to, long from) => (int)(at * to / from);
        static int Ceiling(long at, long to, long from) => (int)((at * to + from - 1) / from);
        Rect Cover(Rect area) => Rect.FromEdges(
            Floor(area.X, width, mask.Width), Floor(area.Y, height, mask.Height),
            Ceiling(area.Right, width, mask.Width), Ceiling(area.Bottom, height, mask.Height));

        return new Mask(width, height, Runs(mask).Select(Cover));
    }

    /// <summary>Each unbroken stretch of marks in a row.</summary>
    private static List<Rect> Runs(Mask mask)
    {
        List<Rect> runs = [];
        for (int y = mask.Bounds.Y; y < mask.Bounds.Bottom; y++)
        {
            ReadOnlySpan<bool> rest = mask.Row(y);
            while (rest.IndexOf(true) is >= 0 and int start)
            {
                rest = rest[start..];
                int length = rest.IndexOf(false) is >= 0 and int end ? end : rest.Length;
                runs.Add(new Rect(mask.Bounds.Right - rest.Length, y, length, 1));
                rest = rest[length..];
            }
        }

        return runs;
    }
}
