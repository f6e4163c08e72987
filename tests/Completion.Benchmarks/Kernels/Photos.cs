using Completion.Files;

namespace Completion.Benchmarks.Kernels;

/// <summary>Problems made from the shipped photos, which are copied beside the benchmarks.</summary>
internal static class Photos
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "photos");

    /// <summary>A photo stretched to 3:2 and about this many pixels.</summary>
    public static Raster Read(string name, double pixels)
    {
        Image photo = PhotoReader.Read(Path.Combine(Folder, name + ".jpg"), _ => { });
        int height = (int)Math.Sqrt(pixels / 1.5);
        return Resample.Resize(photo.Read(photo.Frame), height * 3 / 2, height, Kernel.Lanczos);
    }

    /// <summary>A centred ellipse whose axes are this share of the frame's.</summary>
    public static Grid<bool> Ellipse(Rect frame, double share) =>
        new(frame.Width, frame.Height, (x, y) => double.Hypot(2.0 * x / frame.Width - 1, 2.0 * y / frame.Height - 1) < share);
}
