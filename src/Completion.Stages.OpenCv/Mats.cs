using OpenCvSharp;

namespace Completion.Stages.OpenCv;

/// <summary>Rasters to and from OpenCV's matrices. Always copies, because OpenCV changes some of its arguments.</summary>
internal static class Mats
{
    /// <summary>One plane, or three in OpenCV's order of blue, green and red, at 8 or 16 bits.</summary>
    public static Mat From(Raster pixels, int depth)
    {
        MatType type = depth == 8 ? MatType.CV_8UC(pixels.Channels) : MatType.CV_16UC(pixels.Channels);
        var mat = new Mat(pixels.Height, pixels.Width, type);
        Image.From(Reversed(pixels), depth).CopySamples(pixels.Frame, Bytes(mat));
        return mat;
    }

    public static Mat From(Grid<bool> marks, byte marked = 255, byte other = 0)
    {
        var mat = new Mat(marks.Height, marks.Width, MatType.CV_8UC1);
        marks.Map(mark => mark ? marked : other).Values.CopyTo(Bytes(mat));
        return mat;
    }

    public static Raster ToRaster(this Mat mat)
    {
        var image = new Image(mat.Width, mat.Height, mat.Channels(), 8 * mat.ElemSize1(), Bytes(mat).ToArray());
        return Reversed(image.Read(image.Frame));
    }

    public static Grid<byte> ToGrid(this Mat mat)
    {
        var grid = new Grid<byte>(mat.Width, mat.Height);
        Bytes(mat).CopyTo(grid.Values);
        return grid;
    }

    private static Raster Reversed(Raster pixels) => new(pixels.Planes.Reverse());

    private static unsafe Span<byte> Bytes(Mat mat) => new(mat.DataPointer, checked((int)mat.Total() * mat.ElemSize()));
}
