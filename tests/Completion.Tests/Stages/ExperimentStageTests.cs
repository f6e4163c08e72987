using Completion.Engine.Running;

namespace Completion.Tests.Stages;

public class ExperimentStageTests
{
    [Fact]
    public void Compare_agrees_with_scikit_image()
    {
        Mask mask = Make.Boxes(40, 150, new Rect(8, 50, 20, 30));
        Image Pattern(int divisorInHole) => Image.From(new Raster(Enumerable.Range(1, 3).Select(c => new Grid<float>(40, 150, (x, y) =>
            (x * 5 + y * c + x * y % 31) % 256 / (mask[x, y] ? divisorInHole : 1) / 255f))), 8);

        var figures = InMemory.Stages("compare").Given(Pattern(2), mask).Given("truth", Pattern(1)).Run().Stages[0].Findings.Measures;

        // structural_similarity(gaussian_weights=True, use_sample_covariance=False) and peak_signal_noise_ratio.
        (string, double)[] expected =
        [
            ("ssd", 178.19171), ("psnr", 20.04385), ("ssim", 0.89202),
            ("hole-ssd", 178.19171), ("hole-psnr", 10.04385), ("hole-ssim", 0.52049),
        ];
        Assert.All(expected, figure => Assert.Equal(figure.Item2, figures[figure.Item1], 1e-4));
    }

    [Fact]
    public void Compare_refuses_a_truth_of_another_size() => Assert.Throws<BadInputException>(() =>
        InMemory.Stages("compare").Given("image", Make.Photo(9, 9, 1)).Given("truth", Make.Photo(9, 8, 1)).Run());

    [Theory]
    [InlineData("share: 0.3", 1, 1440, 1440)]
    [InlineData("kind: boxes, count: 1, box-size: 10", 4, 100, 100)]
    [InlineData("kind: scratches, count: 3, scratch-width: 2", 3, 60, 900)]
    public void Damage_is_seeded_keeps_the_truth_and_is_found_by_its_colour(string settings, int channels, int least, int most)
    {
        Image clean = Make.Photo(80, 60, 1, channels);
        RunRecord Run(int seed) => InMemory.Stages($"{{use: damage, {settings}, seed: {seed}}}", "{use: mask-from-color, result: found}")
            .Given("image", clean).Run();

        RunRecord run = Run(1);

        var mask = (Mask)run.Slots["mask"];
        Assert.InRange(mask.Count, least, most);
        Assert.Same(clean, run.Slots["truth"]);
        Assert.Equal(mask, run.Photo().Changes());
        Assert.Equal(mask, run.Slots["found"]);
        Assert.Equal(mask, Run(1).Slots["mask"]);
        Assert.NotEqual(mask, Run(2).Slots["mask"]);
    }

    [Theory]
    [InlineData("color: Magenta", 1)]
    [InlineData("color: '#ff00ff', tolerance: 0", 1)]
    [InlineData("color: '255, 0, 255', tolerance: 0.05", 2)]
    [InlineData("color: black", 0)]
    public void A_colour_marks_the_visible_pixels_near_it(string settings, int count)
    {
        var image = new Image(4, 1, 4, 8, new byte[] { 255, 0, 255, 255, 245, 9, 250, 128, 255, 40, 255, 255, 255, 0, 255, 0 });

        var mask = (Mask)InMemory.Stages($"{{use: mask-from-color, {settings}}}").Given("image", image).Run().Slots["mask"];

        Assert.Equal(Make.Boxes(4, 1, new Rect(0, 0, count, 1)), mask);
    }

    [Fact]
    public void Boxes_may_overlap_and_overhang() => Assert.Equal(
        Make.Boxes(30, 20, new(-5, 2, 10, 6), new(3, 5, 8, 40)),
        InMemory.Stages("{use: mask-from-boxes, boxes: [[-5, 2, 10, 6], [3, 5, 8, 40]]}")
            .Given("image", Make.Photo(30, 20, 1)).Run().Slots["mask"]);

    [Theory]
    [InlineData("mask-from-boxes")]
    [InlineData("{use: mask-from-boxes, boxes: [[30, 0, 5, 5]]}")]
    [InlineData("{use: mask-from-color, color: '1,2,300'}")]
    public void A_mask_that_cannot_be_made_is_bad_input(string stage) =>
        Assert.ThrowsAny<BadInputException>(() => InMemory.Stages(stage).Given("image", Make.Photo(30, 20, 1)).Run());
}
