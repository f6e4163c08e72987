using Completion.Algorithms.Imaging;
using Completion.Algorithms.Poisson;

namespace Completion.Algorithms.Scenes;

/// <summary>A photo's look, cell by cell: its GIST, its Lab colour, and how much of each cell is known.</summary>
internal sealed record SceneDescriptor(Grid<float> Texture, Raster Color, Grid<float> Known)
{
    // The mean squared difference between two cells of unrelated photos.
    private const double TextureSpread = 0.025, ColorSpread = 0.15;

    /// <summary>Unless the hole is already filled, it is smoothed over, so that neither its content nor its edge counts.</summary>
    public static SceneDescriptor Of(Image photo, Mask? hole = null, bool isHoleFilled = false)
    {
        Raster small;
        if (hole is null || isHoleFilled)
        {
            small = Resample.Resize(photo, photo.Frame, Gist.Side, Gist.Side);
        }
        else
        {
            (small, Grid<float> share) = Resample.ResizeKnown(photo, hole, photo.Frame, Gist.Side, Gist.Side);
            Membrane.Fill(small, share.Map(value => value == 0));
        }

        Grid<float> known = hole is null
            ? new(Gist.CellsAcross, Gist.CellsAcross, (_, _) => 1)
            : Resample.Coverage(hole, hole.Frame, Gist.CellsAcross, Gist.CellsAcross).Map(covered => Math.Max(1e-6f, 1 - covered));
        return new(Gist.Describe(Colors.Luma(small)), Colors.Lab(Resample.Resize(small, Gist.CellsAcross, Gist.CellsAcross)), known);
    }

    /// <summary>The squared difference over this descriptor's known cells: 0 for the same look, about 1 for an unrelated photo.</summary>
    public double DistanceTo(SceneDescriptor other, double colorWeight)
    {
        double sum = 0;
        for (int cell = 0; cell < Gist.Cells; cell++)
        {
            double texture = 0, color = 0;
            for (int filter = 0; filter < Gist.Filters; filter++)
            {
                texture += Math.Pow(Texture[filter, cell] - other.Texture[filter, cell], 2);
            }

            for (int c = 0; c < Color.Channels; c++)
            {
                color += Math.Pow(Color[c].Values[cell] - other.Color[c].Values[cell], 2);
            }

            sum += Known.Values[cell] * (texture / TextureSpread + colorWeight * color / ColorSpread);
        }

        return sum / (Known.Values.Sum() * (1 + colorWeight));
    }
}
