namespace Completion.Algorithms.Finders.Dust;

/// <summary>A connected group of pixels that may be a speck, a hair or a scratch.</summary>
internal sealed class Blemish((int X, int Y)[] pixels, float confidence)
{
    /// <summary>A disc is taken to fit if its centre and this many points of its rim do.</summary>
    private const int RimPoints = 16;

    /// <summary>The mean width of a scratch or a crease with its rim, at most, in pixels. A rope or a pole is thicker.</summary>
    private const float ThinWidth = 6;

    private float? bulk;

    public IReadOnlyList<(int X, int Y)> Pixels => pixels;

    /// <summary>The log odds that it is damage.</summary>
    public float Confidence => confidence;

    public Rect Bounds { get; } = pixels.Bounds();

    /// <summary>
    /// How much of a picture it could be, in pixels: its area, or for a thin line the geometric mean of that and of a speck twice as wide.
    /// </summary>
    public float Bulk => bulk ??= MeasureBulk();

    /// <summary>The same find, after evidence of so many log odds.</summary>
    public Blemish Given(float evidence) => new(pixels, confidence + evidence);

    public bool Touches(Rect box) => !Bounds.Intersect(box).IsEmpty && pixels.Any(pixel => box.Contains(pixel.X, pixel.Y));

    /// <summary>Whether a disc more than <paramref name="width"/> across fits inside. A hair is narrow, however long it is.</summary>
    public bool IsWiderThan(int width)
    {
        if (Math.Min(Bounds.Width, Bounds.Height) <= width)
        {
            return false;
        }

        var inside = pixels.ToHashSet();
        (int X, int Y)[] rim = [.. Enumerable.Range(0, RimPoints).Select(i => OnCircle(width, 2.0 * i / RimPoints))];
        return pixels.Any(centre => rim.All(step => inside.Contains((centre.X + step.X, centre.Y + step.Y))));
    }

    private float MeasureBulk()
    {
        var inside = pixels.ToHashSet();
        int outline = pixels.Count(p => !inside.IsSupersetOf([(p.X - 1, p.Y), (p.X + 1, p.Y), (p.X, p.Y - 1), (p.X, p.Y + 1)]));
        float width = 2f * pixels.Length / outline;
        return width > ThinWidth ? pixels.Length : MathF.Sqrt(pixels.Length * Math.Min(pixels.Length, MathF.PI * width * width));
    }

    /// <summary>Halves round up on both sides, so that opposite points are a whole diameter apart.</summary>
    private static (int X, int Y) OnCircle(int diameter, double halfTurns)
    {
        var (sin, cos) = double.SinCosPi(halfTurns);
        return ((int)Math.Floor(diameter * cos / 2 + 0.5), (int)Math.Floor(diameter * sin / 2 + 0.5));
    }
}
