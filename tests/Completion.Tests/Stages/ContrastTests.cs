using Completion.Pipelines;

namespace Completion.Tests.Stages;

public class ContrastTests
{
    [Theory]
    [InlineData(0, 1 / 16f)]
    [InlineData(0.5f, 0.01f)]
    [InlineData(0.1f, 0.4f)]
    public void Chan_vese_finds_the_same_figure_whatever_the_contrast(float black, float contrast)
    {
        var (disc, noise) = (Make.Disc(96, 64, 40, 30, 17), Make.Noise(96, 64, seed: 1));
        var cell = new Grid<float>(96, 64, (x, y) => (disc[x, y] ? 0.7f : 0) + 0.3f * noise[x, y]);
        Mask FigureAt(float low, float span) => Pipeline.FromPreset("segment")
            .WithInput("image", Image.From(new Raster(cell.Map(level => low + span * level)), 16)).Run().Read<Mask>("mask");

        Assert.Equal(new Mask(disc).Count, FigureAt(0, 1).Count, 10.0);
        Assert.Equal(FigureAt(0, 1), FigureAt(black, contrast));
    }
}
