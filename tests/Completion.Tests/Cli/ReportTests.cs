using Completion.Engine.Loading;
using Completion.Engine.Reporting;
using Completion.Engine.Running;
using Completion.Pipelines;

namespace Completion.Tests.Cli;

/// <summary>What progress, <c>check</c> and the reports tell a user.</summary>
public sealed class ReportTests : IDisposable
{
    private readonly TempFolder folder = ExampleFolder.Create();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void After_a_swap_progress_names_the_stage_that_ran() => Assert.Contains(
        "[1/1] harmonic (tv):", folder.Harmonic("--set", "harmonic.use=tv").ShouldSucceed().Errors, StringComparison.Ordinal);

    [Fact]
    public void Check_does_not_call_a_pipeline_ready_that_wastes_its_work()
    {
        folder.Write("pipeline.yaml", "inputs: {image: photo.png, mask: mask.png}\nstages: [harmonic, {use: tv, as: candidate}]");

        Outcome check = folder.Run("check").ShouldSucceed();

        Assert.DoesNotContain("ready", check.Output, StringComparison.Ordinal);
        Assert.Contains("Put `rank` after tv.", check.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("scene")]
    [InlineData("dust")]
    [InlineData("stages: [damage, mask-from-color, tv, compare, chan-vese]")]
    public void Every_figure_in_a_report_says_what_it_means(string pipeline)
    {
        PipelineDocument document = pipeline.Contains(':', StringComparison.Ordinal)
            ? PipelineReader.Parse(pipeline, "p.yaml", folder.Root)
            : Presets.Load(pipeline);

        RunRecord run = (document with { Work = folder["work"] }).Given(Make.Photo(90, 70, 1), Make.Boxes(90, 70, new Rect(30, 20, 25, 20)))
            .Given("database", new MemoryDatabase(Make.Photo(90, 70, 2), Make.Photo(80, 80, 3))).Run();

        string page = File.ReadAllText(folder["work/report.html"]);
        string[] figures = [.. run.Stages.SelectMany(stage => stage.Findings.FigureNames).Distinct()];
        Assert.NotEmpty(figures);
        Assert.Equal("", string.Join(' ', figures.Where(name => !page.Contains($"<dt>{name}</dt>", StringComparison.Ordinal))));
    }

    [Fact]
    public void A_sweep_shows_each_hole_close_up_beside_the_damaged_and_the_true_one()
    {
        Image photo = Make.Photo(400, 300, 1);
        Photos.Save(photo, folder["photo.png"]);

        folder.Run("sweep", "tv", "--image", "photo.png", "--box", "200,100,16,16", "--vary", "tv.iterations=1,2").ShouldSucceed();

        Raster Shown(string name)
        {
            Image closeUp = Photos.Load(folder[$"sweep/close-ups/{name}.png"]);
            return closeUp.Read(closeUp.Frame);
        }

        Raster truth = Shown("true");
        int middle = truth.Width / 2;
        Assert.InRange(Make.LargestDifference(CloseUps.Of(photo, new Rect(200, 100, 16, 16).Grow(32)), truth), 0, 0.003);
        Assert.Equal([0, truth[0][0, 0]], [Shown("damaged")[0][middle, middle], Shown("damaged")[0][0, 0]]);
        Assert.Equal(truth[0][0, 0], Shown("002")[0][0, 0]);
        Assert.Matches(
            """(?s)damaged.png.*true.png.*href="results/001.png"><img src="close-ups/001.png".*<dt>hole-psnr</dt>""",
            File.ReadAllText(folder["sweep/report.html"]));
    }

    [Fact]
    public void Of_thin_damage_all_over_a_photo_a_sweep_shows_the_part_that_was_filled_worst()
    {
        Image truth = Make.Photo(500, 400, 1);
        Mask flaw = Make.Boxes(500, 400, new Rect(400, 50, 5, 5)), lines = new(new Grid<bool>(500, 400, (x, _) => x % 10 == 0));

        Rect view = CloseUps.View(lines, truth.With(new Patch(flaw.Bounds, new Raster(5, 5, 3), flaw)), truth);

        Assert.True(view.Contains(flaw.Bounds) && view.Width < 200, $"{view}");
    }
}
