using Completion.Engine.Loading;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Tests.Stages;

[Trait("Category", "Kernel")]
public class SceneTests
{
    private static readonly Image Place = PhotoReader.Read(Repository.File("database/badlands8.jpg"), _ => { });
    private static readonly Image Photo = Image.From(Place.Read(new(150, 30, 420, 300)), 8);
    private static readonly Mask Hole = new(Make.Disc(420, 300, 230, 170, 45));

    [Theory]
    [InlineData(-23, 11, 1, false)]
    [InlineData(-60.4, -17.5, 1.13, true)]
    [InlineData(31, 20, 0.92, false)]
    public void A_second_view_is_chosen_and_lines_up_to_the_pixel(double x, double y, double scale, bool isMirrored)
    {
        var across = new Axis(420, 150 + (isMirrored ? x + 420 * scale : x), isMirrored ? -scale : scale);
        Raster view = Resample.Warp(Place, across, new Axis(300, 30 + y, scale), Kernel.Lanczos)
            .Map(plane => plane.Map(value => 0.8f * value + 0.03f));

        RunRecord run = Without("match-view", Scene(Photo, Make.Photo(400, 300, 1), Image.From(view, 8), Make.Photo(300, 400, 2))).Run();

        Candidate best = run.Candidates()[0];
        Placement found = best.Placement!.Value;
        Assert.Equal(("1", isMirrored), (best.Origin, found.IsMirrored));
        Assert.InRange(
            double.Hypot((230 - found.X) / found.Scale - (230 - x) / scale, (170 - found.Y) / found.Scale - (170 - y) / scale), 0, 0.5);
        Assert.Equal(scale, found.Scale, 0.005);
        Assert.InRange(run.Photo().Samples().Zip(Photo.Samples(), (p, q) => Math.Abs(p - q)).Sum() / (3.0 * Hole.Count), 0, 5);
    }

    [Fact]
    [Trait("Length", "Long")]
    public void Auto_prefers_a_second_view_to_copying_and_copying_to_an_unrelated_scene()
    {
        var view = Image.From(Place.Read(new(170, 20, 420, 300)).Map(plane => plane.Map(value => 0.9f * value)), 8);
        Image marred = Photo.With(new Patch(Photo.Frame, Make.Landscape(420, 300, 9), Hole));
        RunRecord Auto(Image scene) => Presets.Load("auto").Given(marred, Hole).Given("database", new MemoryDatabase(scene)).Run();

        RunRecord unrelated = Auto(Make.Photo(420, 300, 1));

        Assert.Equal(["Chose 0."], Auto(view).Stages[^1].Findings.Notes);
        Assert.Equal(Presets.Load("remove").Given(Photo, Hole).Run().Photo().Samples(), unrelated.Photo().Samples());
        Assert.Empty(unrelated.Warnings);
    }

    [Fact]
    public void A_poor_match_and_a_much_enlarged_one_get_warnings() => Assert.Collection(
        Scene(Photo, Make.Photo(140, 100, 1)).Run().Warnings,
        warning => Assert.Contains("enlarged", warning, StringComparison.Ordinal),
        warning => Assert.Contains("`auto`", warning, StringComparison.Ordinal));

    [Fact]
    public void What_is_under_the_mask_and_the_number_of_threads_do_not_matter()
    {
        Image scribbled = Photo.With(new Patch(Photo.Frame, Make.Landscape(420, 300, 9), Hole));
        Image[] scenes = [Make.Photo(400, 300, 1), Make.Photo(200, 150, 2, channels: 1), Make.Photo(500, 200, 3, channels: 4)];
        static PipelineDocument WithoutTheGuess(PipelineDocument scene) => Without("harmonic", scene);

        Assert.Equal(
            WithoutTheGuess(Scene(Photo, scenes)).Run(threads: 1).Photo().Samples(),
            WithoutTheGuess(Scene(scribbled, scenes)).Run(threads: 3).Photo().Samples());
    }

    [Theory]
    [InlineData(1, 8, 60, 40)]
    [InlineData(2, 16, 7, 90)]
    [InlineData(4, 16, 300, 2)]
    public void Holes_on_any_edge_of_any_photo_are_replaced_and_nothing_beyond_the_seams(int channels, int depth, int width, int height)
    {
        Image photo = Make.Photo(width, height, 1, channels, depth);
        Mask mask = Make.Boxes(width, height, new(0, 0, width / 4, height / 2), new(width - 1, height / 2, 1, height));

        RunRecord run = Presets.Load("scene").Given(photo, mask).Given("database", new MemoryDatabase(Make.Photo(64, 48, 2))).Run();

        Mask[] regions = [.. run.Candidates().Select(candidate => candidate.Patch!.Region)];
        Mask changed = run.Photo().Changes();
        Mask unlikeTheGuess = Differences(InMemory.Stages("harmonic").Given(photo, mask).Run().Photo(), run.Photo());
        Assert.Equal(Holes.Split(mask).Count, regions.Length);
        Assert.True(unlikeTheGuess.Count > mask.Count / 2, "The scene must replace the smooth first guess.");
        Assert.All(
            Enumerable.Range(0, width * height).Select(i => (X: i % width, Y: i / width)).Where(p => mask[p.X, p.Y] || changed[p.X, p.Y]),
            pixel => Assert.Contains(regions, region => region[pixel.X, pixel.Y]));
    }

    [Fact]
    public void A_missing_match_is_skipped_with_a_warning_and_pick_takes_the_runner_up()
    {
        PipelineDocument scene = Scene(Photo, null, Make.Photo(420, 300, 1), Make.Photo(420, 300, 2)) with { Until = "rank" };

        RunRecord first = scene.Run(), second = scene.Set("rank.pick=2").Run();

        Assert.Contains(first.Warnings, warning => warning.Contains("0 has gone", StringComparison.Ordinal));
        Assert.Equal(Photo.With(first.Candidates()[1].Patch!).Samples(), second.Photo().Samples());
    }

    [Theory]
    [InlineData("difference")]
    [InlineData("sum")]
    public void The_seam_goes_round_what_differs(string seam)
    {
        // The source is the photo, but for a blot that sticks out of the source's mask.
        Rect blot = new(95, 75, 11, 10);
        var grain = new Raster(Enumerable.Repeat(Make.Noise(200, 160, 1), 3));
        Image photo = Make.Photo(200, 160, 1), source = photo.With(new Patch(photo.Frame, grain, Make.Boxes(200, 160, blot)));

        RunRecord run = InMemory.Stages("place", $"{{use: graph-cut, seam: {seam}, reach: 10}}", "rank")
            .Given("image", photo).Given("source", source).Given("source-mask", Make.Boxes(200, 160, new Rect(60, 60, 40, 40))).Run();

        Assert.Equal(source.Samples(), run.Photo().Samples());
    }

    [Fact]
    public void Mending_changes_a_band_inside_the_seam_and_only_where_the_photo_is_busy()
    {
        Image half = Photo.With(new Patch(Photo.Frame, new Raster(420, 300, 3), Make.Boxes(420, 300, new Rect(0, 0, 420, 170))));
        PipelineDocument scene = Scene(half, Image.From(new Raster(420, 300, 3), 8)).Set("graph-cut.reach=1", "mend.depth=8");

        byte[] pasted = (scene with { Until = "rank" }).Run().Photo().Samples(), mended = scene.Run().Photo().Samples();

        var changed = Enumerable.Range(0, pasted.Length).Where(i => pasted[i] != mended[i])
            .Select(i => (X: i / 3 % 420, Y: i / 3 / 420)).ToList();
        Assert.NotEmpty(changed);
        Assert.All(changed, pixel => Assert.True(pixel.Y > 135 && double.Hypot(pixel.X - 230, pixel.Y - 170) is > 36 and < 49));
    }

    private static Mask Differences(Image first, Image second)
    {
        var (a, b) = (first.Read(first.Frame)[0], second.Read(second.Frame)[0]);
        return new Mask(new Grid<bool>(a.Width, a.Height, (x, y) => a[x, y] != b[x, y]));
    }

    private static PipelineDocument Without(string stage, PipelineDocument pipeline) =>
        pipeline with { Stages = [.. pipeline.Stages.Where(entry => entry.Use != stage)] };

    private static PipelineDocument Scene(Image photo, params Image?[] scenes) =>
        Presets.Load("scene").Given(photo, Hole).Given("database", new MemoryDatabase(scenes));
}
