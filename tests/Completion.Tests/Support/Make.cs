namespace Completion.Tests.Support;

/// <summary>Seeded pictures and masks.</summary>
internal static class Make
{
    public static Grid<float> Noise(int width, int height, int seed)
    {
        var random = new Random(seed);
        return new Grid<float>(width, height, (_, _) => random.NextSingle());
    }

    /// <summary>Waves at many scales and some grain: it has structure to match and texture to keep.</summary>
    public static Raster Landscape(int width, int height, int seed, int channels = 3)
    {
        var random = new Random(seed);
        (double X, double Y, double Phase) Wave(int number)
        {
            double frequency = 0.03 * Math.Pow(1.4, number), angle = random.NextDouble() * Math.Tau;
            return (frequency * Math.Cos(angle), frequency * Math.Sin(angle), random.NextDouble() * Math.Tau);
        }

        return new Raster(Enumerable.Range(0, channels).Select(_ =>
        {
            var waves = Enumerable.Range(0, 10).Select(Wave).ToArray();
            return new Grid<float>(width, height, (x, y) =>
                (float)(0.49 + 0.045 * waves.Sum(wave => Math.Sin(wave.X * x + wave.Y * y + wave.Phase)) + 0.02 * random.NextDouble()));
        }));
    }

    /// <summary>One tile of coloured noise, repeated.</summary>
    public static Raster Tiles(int width, int height, int tileWidth, int tileHeight) => new(Enumerable.Range(0, 3)
        .Select(c => Noise(tileWidth, tileHeight, seed: c))
        .Select(tile => new Grid<float>(width, height, (x, y) => tile[x % tileWidth, y % tileHeight])));

    public static Image Photo(int width, int height, int seed, int channels = 3, int depth = 8) =>
        Image.From(Landscape(width, height, seed, channels), depth);

    public static Grid<bool> Disc(int width, int height, double centreX, double centreY, double radius) =>
        new(width, height, (x, y) => double.Hypot(x - centreX, y - centreY) <= radius);

    public static Mask Boxes(int width, int height, params Rect[] boxes) =>
        new(new Grid<bool>(width, height, (x, y) => boxes.Any(box => box.Contains(x, y))));

    public static double Gaussian(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static byte[] Samples(this Image image)
    {
        var samples = new byte[image.Frame.Area * image.PixelBytes];
        image.CopySamples(image.Frame, samples);
        return samples;
    }

    public static double LargestDifference(Grid<float> a, Grid<float> b) => a.Values.Zip(b.Values, (p, q) => Math.Abs(p - q)).Max();

    public static double LargestDifference(Raster a, Raster b) => a.Planes.Zip(b.Planes, LargestDifference).Max();
}
