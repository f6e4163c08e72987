using Completion.Engine.Loading;
using Completion.Engine.Reporting;
using Completion.Engine.Running;
using Completion.Files;

namespace Completion.Tests.Stages;

public class IterativeStageTests
{
    // From a cone solver and from linear programming. The picture is cut from a public-domain photo of Unsplash.
    private const double LeastTv = 69.0682, LeastMixedTgv = 138.2902;

    [Theory]
    [InlineData("{use: tv, iterations: 50000, tolerance: 0}", LeastTv, 1e-4)]
    [InlineData("{use: tv}", LeastTv, 1e-3)]
    [InlineData("{use: tv, start: zero}", LeastTv, 1e-3)]
    [InlineData("{use: tgv, form: mixed, iterations: 50000, tolerance: 0}", LeastMixedTgv, 1e-4)]
    [InlineData("{use: tgv, form: mixed}", LeastMixedTgv, 5e-3)]
    public void The_saved_photo_and_the_reported_energy_reach_the_exact_optimum(string stage, double least, double within)
    {
        Image rock = PhotoReader.Read(Repository.File("tests/Completion.Tests/Data/rock-32.png"), Assert.Fail);
        Mask mask = MaskReader.Read(Repository.File("tests/Completion.Tests/Data/rock-32.mask.png"), rock, invert: false, Assert.Fail);

        RunRecord run = InMemory.Stages(stage).Given(rock, mask).Run();

        Grid<float> u = run.Photo().Read(rock.Frame)[0];
        Assert.Equal(1, (least == LeastTv ? Energies.Tv(u) : Energies.MixedTgv(u, 2.5, 6)) / least, within);
        Assert.Equal(1, run.Stages[0].Findings.Measures["energy"] / least, within);
        Assert.Empty(run.Warnings);
    }

    [Theory]
    [InlineData("harmonic")]
    [InlineData("biharmonic")]
    [InlineData("tv")]
    [InlineData("tgv")]
    public void Stopping_unconverged_is_warned_of_unless_the_tolerance_is_zero(string stage)
    {
        PipelineDocument brief = OnBoxes($"{{use: {stage}, iterations: 1}}");

        Assert.Contains("`iterations`", Assert.Single(brief.Run().Warnings), StringComparison.Ordinal);
        Assert.Empty(brief.Set($"{stage}.tolerance=0").Run().Warnings);
    }

    [Theory]
    [InlineData("harmonic")]
    [InlineData("tv, start: random")]
    public void The_report_has_a_falling_energy_and_the_chosen_snapshots(string stage)
    {
        using var folder = new TempFolder();

        Findings findings =
            (OnBoxes($"{{use: {stage}, snapshots: [2, 0, 99999]}}") with { Work = folder["work"] }).Run().Stages[0].Findings;

        var energies = Assert.Single(findings.Curves).Points;
        double stoppedAtTwo = OnBoxes($"{{use: {stage}, iterations: 2}}").Run().Stages[0].Findings.Measures["energy"];
        Assert.Equal(1, energies[2].Y / stoppedAtTwo, 1e-4);
        Assert.True(energies[^1].Y < energies[0].Y);
        Assert.Equal(
            ["iteration 0", "iteration 2", $"iteration {findings.Measures["iterations"]}", "Played in turn"],
            findings.Galleries[^1].Pictures.Select(picture => picture.Caption));
    }

    [Theory]
    [InlineData("primal-step: 0.1", "Lower `primal-step` below 0.02083")]
    [InlineData("solver: gradient-descent, descent-step: 1", "Lower `descent-step`")]
    [InlineData("solver: gradient-descent, descent-step: 0.01, lambda: 200", "below 0.01, or lower `lambda`")]
    [InlineData("solver: gradient-descent, descent-step: 0.01, laplacian-weight: 10", "lower `laplacian-weight`")]
    public void Steps_that_cannot_converge_say_which_value_to_lower(string settings, string cure) => Assert.Contains(
        cure, Assert.ThrowsAny<CompletionException>(() => OnBoxes($"{{use: tv, {settings}}}").Run()).Message, StringComparison.Ordinal);

    [Fact]
    public void A_finite_lambda_smooths_the_whole_photo()
    {
        Image smoothed = OnBoxes("{use: tv, lambda: 1}").Run().Photo();

        Assert.Equal(smoothed.Frame, smoothed.Changes().Bounds);
    }

    private static PipelineDocument OnBoxes(string stage) =>
        InMemory.Stages(stage).Given(Make.Photo(120, 60, 1), Make.Boxes(120, 60, new(10, 10, 30, 30), new(90, 20, 12, 12)));
}
