using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Imaging;

namespace Completion.Algorithms.Copying;

/// <summary>Shows where a fill came from: on a dimmed window, each piece of the fill has the same tint as its source.</summary>
internal static class Provenance
{
    private const int Side = 800;

    /// <summary>Offsets that differ by less than this many pixels of the picture mostly count as one piece.</summary>
    private const int Grain = 8;

    /// <param name="photo">The photo with the fill in it.</param>
    /// <param name="window">Where the field's layer lies in it.</param>
    /// <param name="field">The offsets, at full size.</param>
    public static Raster Draw(Image photo, Rect window, Field field)
    {
        Layer layer = field.Layer;
        Grid<float> grey = Colors.Luma(Drawing.Preview(photo, window, Side));
        var picture = new Raster(Enumerable.Range(0, 3).Select(_ => grey.Map(luma => 0.6f * luma)));
        double scale = (double)grey.Width / layer.Frame.Width;
        void Tint(int x, int y, float hue)
        {
            x = Math.Min((int)((x - layer.Frame.X) * scale), grey.Width - 1);
            y = Math.Min((int)((y - layer.Frame.Y) * scale), grey.Height - 1);
            for (int c = 0; c < 3; c++)
            {
                picture[c][x, y] = 0.4f * grey[x, y] + 0.3f * (1 + MathF.Cos(hue + c * MathF.Tau / 3));
            }
        }

        for (int y = 0; y < layer.Hole.Height; y++)
        {
            for (int x = 0; x < layer.Hole.Width; x++)
            {
                if (layer.Hole[x, y])
                {
                    Offset offset = field.Offsets[x / 2, y / 2];
                    float hue = (float)(2.4 * Math.Round(offset.X * scale / Grain) + 0.9 * Math.Round(offset.Y * scale / Grain));
                    Tint(x, y, hue);
                    Tint(x + offset.X, y + offset.Y, hue);
                }
            }
        }

        return picture.Outline(layer.Hole.Crop(layer.Frame), (1, 1, 1));
    }
}
