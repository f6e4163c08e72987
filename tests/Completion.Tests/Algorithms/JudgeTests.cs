using Completion.Algorithms.Imaging;
using Completion.Algorithms.Judging;
using Completion.Algorithms.Poisson;

namespace Completion.Tests.Algorithms;

public class JudgeTests
{
    private static readonly Mask Hole = Make.Boxes(200, 160, new Rect(70, 50, 60, 56));

    [Theory]
    [InlineData("texture")]
    [InlineData("seam")]
    [InlineData("color")]
    [InlineData("edges")]
    [InlineData("repetition")]
    public void A_flaw_raises_its_own_cost_and_the_total_above_those_of_the_truth(string flaw)
    {
        Raster truth = flaw == "edges" ? Make.Tiles(200, 160, 23, 17) : Make.Landscape(200, 160, seed: 5);
        Raster flawed = truth.Map(plane => flaw switch
        {
            "seam" or "color" => plane.Map(value => value + 0.2f),
            "edges" => plane.Crop(truth.Frame.Shift(9, 7)),
            "repetition" => new Grid<float>(200, 160, (x, y) => plane[44 + (x + 10) % 20, 60 + (y + 10) % 20]),
            _ => plane.Copy(),
        });
        if (flaw == "texture")
        {
            Membrane.Fill(flawed, Hole.Read(truth.Frame));
        }

        Verdict[] verdicts = Judge.Assess(Image.From(truth, 8), Hole, [new(truth.Frame, truth, Hole), new(truth.Frame, flawed, Hole)]);

        double[] costs = [.. verdicts.Select(verdict => verdict.Terms.Single(term => term.Name == flaw).Cost)];
        Assert.True(costs[1] > 1.15 * costs[0], $"{flaw}: {costs[0]} for the truth, {costs[1]} with the flaw");
        Assert.True(verdicts[1].Total > verdicts[0].Total);
    }

    [Fact]
    public void A_region_wider_than_the_hole_is_judged_at_its_own_border()
    {
        Raster truth = Make.Landscape(200, 160, seed: 6), brighter = truth.Map(plane => plane.Map(value => value + 0.2f));
        Mask wide = Morphology.Grow(Hole, 12);

        Verdict[] verdicts = Judge.Assess(Image.From(truth, 8), Hole, [new(truth.Frame, brighter, wide), new(truth.Frame, truth, wide)]);

        Assert.InRange(verdicts[0].Seam, 3, 100);
        Assert.InRange(verdicts[1].Seam, 1, 1.1);
    }

    [Fact]
    public void A_region_that_leaves_no_surroundings_still_gets_a_verdict()
    {
        Raster pixels = Make.Landscape(40, 30, seed: 7);
        Mask all = Make.Boxes(40, 30, pixels.Frame);

        Assert.InRange(Judge.Assess(Image.From(pixels, 8), all, [new(pixels.Frame, pixels, all)])[0].Total, 1, 1000);
    }
}
