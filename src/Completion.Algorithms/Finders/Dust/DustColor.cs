using System.Numerics;

namespace Completion.Algorithms.Finders.Dust;

/// <summary>
/// A second look at each find. Dust is a veil, which moves the colour under it straight towards white or black, whereas a petal or a
/// lamp has a colour of its own. A find's tint is how far it departs from that line. Tints are taken to be exponential, with one mean
/// for dust and one for the picture, both read from the scan itself. In a grey or toned one they are alike, and say nothing.
/// </summary>
internal static class DustColor
{
    /// <summary>Of a long find, the part within so many pixels of its middle is looked at.</summary>
    private const int Reach = 64, Margin = 3;

    /// <summary>Added to a find's contrast, where white is 1, since a faint one's tint is mostly grain.</summary>
    private const float LeastContrast = 0.04f;

    /// <summary>The mean tint that grain and the guess at the ground give even to pure white dust.</summary>
    private const float LeastTint = 0.008f;

    /// <summary>Finds over these log odds stand for the dust, and those under these for the picture, if there are so many.</summary>
    private const float DustOdds = 2, PictureOdds = 0;
    private const int LeastExamples = 5, LeastArea = 12;

    /// <summary>The share of the evidence that the network has not seen already, and the most that it may count, in log odds.</summary>
    private const float Weight = 0.8f, MostFor = 2, MostAgainst = 5;

    /// <summary>For each find of one polarity, the log of the likelihood ratio that its colour gives for dust.</summary>
    public static float[] Evidence(List<Blemish> finds, Image image, bool isDark)
    {
        float[] tints = Cores.Map(finds, find => image.Channels < 3 ? 0 : TintOf(find, image, veil: isDark ? Vector3.Zero : Vector3.One));
        float[] ofPicture = [.. tints.Where((_, i) => finds[i].Confidence < PictureOdds && finds[i].Pixels.Count >= LeastArea)];
        if (ofPicture.Length < LeastExamples)
        {
            return new float[finds.Count];
        }

        int sure = Math.Max(LeastExamples, finds.Count(find => find.Confidence > DustOdds));
        var ofDust = finds.Zip(tints).OrderByDescending(pair => pair.First.Confidence).Take(sure).Select(pair => pair.Second);
        float dust = Math.Max(LeastTint, ofDust.Median() / MathF.Log(2)), picture = Math.Max(dust, ofPicture.Average());
        return Array.ConvertAll(tints, tint =>
            Weight * Math.Clamp(MathF.Log(picture / dust) - tint / dust + tint / picture, -MostAgainst, MostFor));
    }

    private static float TintOf(Blemish find, Image image, Vector3 veil)
    {
        var (middleX, middleY) = find.Pixels[find.Pixels.Count / 2];
        Rect window = find.Bounds.Grow(Margin).Intersect(new Rect(middleX, middleY, 1, 1).Grow(Reach)).Intersect(image.Frame);
        (int X, int Y)[] own = [.. find.Pixels.Where(p => window.Contains(p.X, p.Y)).Select(p => (p.X - window.X, p.Y - window.Y))];
        Raster pixels = Colors.Rgb(image.Read(window));
        Vector3 Mean() => own.Aggregate(Vector3.Zero, (sum, p) =>
            sum + new Vector3(pixels[0][p.X, p.Y], pixels[1][p.X, p.Y], pixels[2][p.X, p.Y])) / own.Length;

        Vector3 seen = Mean();
        foreach (Grid<float> plane in pixels.Planes)
        {
            Array.ForEach(own, p => plane[p.X, p.Y] = float.NaN);
            PullPush.Fill(plane);
        }

        Vector3 ground = Mean(), change = seen - ground, towardsVeil = veil - ground;
        return Vector3.Cross(change, towardsVeil).Length() / ((towardsVeil.Length() + 1e-3f) * (change.Length() + LeastContrast));
    }
}
