using System.Numerics;
using Completion.Files;

namespace Completion.Tests.Support;

/// <summary>Views of one city, made with known geometry.</summary>
internal static class Shots
{
    public const int Width = 400, Height = 280;

    private static readonly Vector2 Corner = new(170, 60);

    public static Raster City { get; } = Read("city11");

    public static Image Photo { get; } = Take(point => point);

    public static Mask Hole { get; } = new(Make.Disc(Width, Height, 200, 140, 45));

    public static Raster Read(string name)
    {
        Image photo = PhotoReader.Read(Repository.File($"database/{name}.jpg"), _ => { });
        return photo.Read(photo.Frame);
    }

    /// <summary>A shot whose points show what <see cref="Photo"/> has, or would have beyond its frame, at other points.</summary>
    public static Image Take(Func<Vector2, Vector2> toPhoto, int width = Width, int height = Height)
    {
        var shot = new Raster(width, height, 3);
        for (int y = 0; y < height; y++)
        {
            Interpolation.Lanczos(City, [.. Enumerable.Range(0, width).Select(x => Corner + toPhoto(new(x + 0.5f, y + 0.5f)))], shot, y);
        }

        return Image.From(shot, 8);
    }

    public static Image Shifted(float right, float down) => Take(point => point + new Vector2(right, down));

    /// <summary>With a piece of another photo standing in a box.</summary>
    public static Image WithThing(this Image photo, Rect box, string name = "lava2") =>
        photo.With(new Patch(box, Read(name).Crop(box with { X = 300, Y = 200 }), new Mask(photo.Width, photo.Height, [box])));

    /// <summary>With a magenta box, a colour that the city lacks.</summary>
    public static Image WithMagenta(this Image photo, Rect box) => photo.WithPaint(box, 1, 0, 1);

    public static Image WithPaint(this Image photo, Rect box, params float[] color)
    {
        var paint = new Raster(color.Select(value => new Grid<float>(box.Width, box.Height, (_, _) => value)));
        return photo.With(new Patch(box, paint, new Mask(photo.Width, photo.Height, [box])));
    }

    public static Image WithNoise(this Image photo, double levels, int seed)
    {
        var random = new Random(seed);
        return Image.From(photo.Read(photo.Frame).Map(plane => plane.Map(value => value + (float)(levels / 255 * random.Gaussian()))), 8);
    }

    /// <summary>The mean difference from <see cref="Photo"/> in a box, in 8-bit levels.</summary>
    public static double ErrorIn(this Image result, Rect box) => 255 * result.Read(box).Planes.Zip(Photo.Read(box).Planes)
        .Average(pair => pair.First.Values.Zip(pair.Second.Values, (a, b) => Math.Abs(a - b)).Average());
}
