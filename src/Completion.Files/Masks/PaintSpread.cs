namespace Completion.Files;

/// <summary>Follows each colour of paint on a copy of a photo to where the photo under it was nearly that colour.</summary>
/// <param name="copy">The copy's 8-bit RGB samples.</param>
/// <param name="marks">The pixels known to be paint. More are marked.</param>
/// <param name="tolerance">How much paint of one colour varies, in levels.</param>
internal sealed class PaintSpread(byte[] copy, Grid<bool> marks, float tolerance)
{
    /// <summary>How far the colour of one picture's pixel is from another's, in the channel that differs most.</summary>
    public static int Distance(byte[] a, int i, byte[] b, int j) =>
        Math.Max(Math.Abs(a[3 * i] - b[3 * j]), Math.Max(Math.Abs(a[3 * i + 1] - b[3 * j + 1]), Math.Abs(a[3 * i + 2] - b[3 * j + 2])));

    /// <summary>Spreads as far as the copy differs from the photo by more than <paramref name="least"/>.</summary>
    public void OverChanges(byte[] original, float least)
    {
        var pending = new Queue<(int Pixel, int Paint)>(Rim().Select(i => (i, i)));
        while (pending.TryDequeue(out var from))
        {
            foreach (int i in Neighbours(from.Pixel))
            {
                if (!marks.Values[i] && Distance(copy, i, copy, from.Paint) <= tolerance && Distance(copy, i, original, i) > least)
                {
                    marks.Values[i] = true;
                    pending.Enqueue((i, from.Paint));
                }
            }
        }
    }

    /// <summary>Spreads into the patches of the paint's colour that it encloses, though nothing changed there.</summary>
    public void IntoEnclosures()
    {
        var isSeen = new bool[marks.Values.Length];
        foreach (int paint in Rim())
        {
            foreach (int start in Neighbours(paint).Where(i => !marks.Values[i] && !isSeen[i]))
            {
                EnclosedPatch(start, paint, isSeen).ForEach(i => marks.Values[i] = true);
            }
        }
    }

    /// <summary>The marked pixels beside unmarked ones.</summary>
    private List<int> Rim() =>
        [.. Enumerable.Range(0, marks.Values.Length).Where(i => marks.Values[i] && Neighbours(i).Any(j => !marks.Values[j]))];

    /// <summary>The unmarked pixels that hang together with one, if all have the paint's colour and none lies on the frame.</summary>
    private List<int> EnclosedPatch(int start, int paint, bool[] isSeen)
    {
        HashSet<int> reached = [start];
        List<int> patch = [start];
        for (int next = 0; next < patch.Count; next++)
        {
            int i = patch[next];
            if (isSeen[i] || Distance(copy, i, copy, paint) > 2 * tolerance || Neighbours(i).Count() < 4)
            {
                return [];
            }

            isSeen[i] = true;
            patch.AddRange(Neighbours(i).Where(j => !marks.Values[j] && reached.Add(j)));
        }

        return patch;
    }

    private IEnumerable<int> Neighbours(int i) => new[] { i - marks.Width, i - 1, i + 1, i + marks.Width }
        .Where(j => (uint)j < marks.Values.Length && Math.Abs(j % marks.Width - i % marks.Width) <= 1);
}
