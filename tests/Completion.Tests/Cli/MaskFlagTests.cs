using Completion.Pipelines;

namespace Completion.Tests.Cli;

public sealed class MaskFlagTests : IDisposable
{
    private readonly TempFolder folder = ExampleFolder.Create();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Grow_takes_in_the_rim_that_a_tight_mask_leaves()
    {
        Rect thing = ExampleFolder.Hole.Grow(2);
        Photos.Save(Image.From(new Raster(new Grid<float>(60, 40, (x, y) => thing.Contains(x, y) ? 1 : 0.2f)), 8), folder["photo.png"]);

        folder.Harmonic("--grow", "4").ShouldSucceed();

        Assert.Equal([51], Photos.Load(folder["completed.png"]).Samples().Distinct());
    }

    [Fact]
    public void A_negative_box_finds_the_same_corner_of_upright_and_wide_photos()
    {
        Image[] photos = [Make.Photo(60, 40, 1), Make.Photo(40, 60, 2)];
        Array.ForEach(photos, photo => Photos.Save(photo, folder.Write($"in/{photo.Width}.png", "")));
        folder.Write("mask.yaml", "stages: [{use: grow-mask, by: 0}]\nresult: mask");

        folder.Run("run", "mask.yaml", "--image", "in", "--box", "-15,-10,12,10", "--output", "out").ShouldSucceed();

        Assert.All(photos, photo => Assert.Equal(
            new Rect(photo.Width - 15, photo.Height - 10, 12, 10), Photos.LoadMask(folder[$"out/{photo.Width}.png"], photo).Bounds));
    }

    [Theory]
    [InlineData("-10,5,10,4", 50, 5, 10, 4)]
    [InlineData("5,-6,10,4", 5, 34, 10, 4)]
    [InlineData("-10,-6,5,20", 50, 34, 5, 6)]
    [InlineData("-5,-2,10,6", 0, 0, 5, 4)]
    public void A_box_counts_from_the_far_edges_unless_it_overhangs_the_near_ones(string box, int x, int y, int width, int height)
    {
        var run = InMemory.Stages($"{{use: mask-from-boxes, boxes: '{box}'}}").Given("image", Make.Photo(60, 40, 1)).Run();

        Assert.Equal(new Rect(x, y, width, height), ((Mask)run.Slots["mask"]).Bounds);
        Assert.Equal(x == 0, run.Stages[0].Findings.Notes.Count > 0);
    }

    [Fact]
    public void A_mask_is_fitted_to_the_photo_as_it_is_when_a_stage_first_reads_it()
    {
        Pipeline pipeline = Pipeline.FromText("stages: [wider, harmonic]").WithStage<WiderStage>().WithWorkFolder(folder["work"])
            .WithInputFile("image", folder["photo.png"]).WithInputFile("mask", folder["wide.png"]);

        foreach (Rect box in (Rect[])[new(70, 5, 8, 8), new(72, 20, 8, 8)])
        {
            Photos.SaveMask(Make.Boxes(90, 40, box), folder["wide.png"]);
            Assert.Equal(box, pipeline.Run().Read<Image>("image").Changes().Bounds);
        }
    }

    [Stage("wider", "Gives a wider photo.")]
    private sealed record WiderStage : IStage
    {
        public Out<Image> Result { get; init; } = new("image");

        public void Run(IStageContext run) => run.Write(Result, Make.Photo(90, 40, 2));
    }
}
