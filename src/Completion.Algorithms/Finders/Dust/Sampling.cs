namespace Completion.Algorithms.Finders.Dust;

/// <summary>Statistics of a whole scan from a few of its pixels.</summary>
internal static class Sampling
{
    /// <summary>The values of a plane at about so many rows, and as many columns.</summary>
    public static IEnumerable<float> Lattice(Image image, int across, Func<Raster, Grid<float>> planeOf)
    {
        for (int y = 0; y < image.Height; y += 1 + image.Height / across)
        {
            float[] row = planeOf(image.Read(new Rect(0, y, image.Width, 1))).Values;
            for (int x = 0; x < image.Width; x += 1 + image.Width / across)
            {
                yield return row[x];
            }
        }
    }
}
