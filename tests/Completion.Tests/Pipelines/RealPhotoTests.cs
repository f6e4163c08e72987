using Completion.Engine.Loading;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Tests.Pipelines;

/// <summary>
/// Cuts holes in the shipped photos, and bounds each preset's error, so that a clearly worse picture fails. Each bound is a little
/// above what was measured, and the same test shows that the smooth fill exceeds it.
/// </summary>
public class RealPhotoTests
{
    private static readonly string[] Names = ["badlands7", "city8", "forest4", "sea3"];

    [Fact]
    public void Remove_fills_objects_with_the_right_colours_and_texture()
    {
        // One seed's error lies up to a tenth from the mean of many.
        PipelineDocument[] seeded = [.. Enumerable.Range(0, 4).Select(seed => Presets.Load("remove").Set($"patch-match.seed={seed}"))];

        Bound(31, seeded, new Mask(Make.Disc(720, 360, 380, 215, 48)), WideError);
    }

    [Fact]
    public void A_hole_that_is_drafted_on_a_smaller_copy_still_has_a_fourth_pick()
    {
        RunRecord run = Presets.Load("remove").Given(Load("forest4"), Make.Boxes(720, 360, new Rect(200, 60, 300, 220)))
            .Set("rank.pick=4").Run();

        Assert.Equal(4, run.Candidates().Count);
    }

    [Fact]
    public void Scene_fills_a_wide_hole_with_the_right_colours_and_texture()
    {
        string[] others = ["badlands0", "badlands5", "city11", "forest3", "forest5", "beach0", "sea8", "fields1"];
        var database = new MemoryDatabase([.. others.Select(Load)]);

        Bound(62, [Presets.Load("scene").Given("database", database)], Make.Boxes(720, 360, new Rect(520, 200, 200, 160)), WideError);
    }

    [Fact]
    public void Restore_repairs_scratches()
    {
        var scratches = new Grid<bool>(720, 360, (x, y) => x is > 200 and < 500 && Math.Abs((y + x / 5) % 110 - 55) < 2);

        Bound(13, [Presets.Load("restore")], new Mask(scratches), Rms);
    }

    private static void Bound(double bound, PipelineDocument[] presets, Mask hole, Func<Raster, Raster, Grid<bool>, double> error)
    {
        Rect window = hole.Window(8);
        double MeanError(PipelineDocument pipeline) => Names.Select(Load).Average(photo =>
            255 * error(photo.Read(window), pipeline.Given(photo, hole).Run().Photo().Read(window), hole.Read(window)));

        var (ours, smooth) = (presets.Average(MeanError), MeanError(InMemory.Stages("harmonic")));

        Assert.True(ours < bound && bound < smooth, $"{ours:F2} for the preset and {smooth:F2} for the smooth fill");
    }

    /// <summary>Pixel errors reward blur in a wide hole, so this compares the local means of colour and of steepness.</summary>
    private static double WideError(Raster truth, Raster fill, Grid<bool> hole)
    {
        static Raster Blurred(Raster pixels) => pixels.Map(plane => Filters.Gaussian(plane, 6));
        static Raster Steepness(Raster pixels) => Blurred(pixels.Map(Filters.GradientMagnitude));
        return Rms(Blurred(truth), Blurred(fill), hole) + 2 * Rms(Steepness(truth), Steepness(fill), hole);
    }

    private static double Rms(Raster first, Raster second, Grid<bool> hole) => Math.Sqrt(first.Planes
        .Zip(second.Planes, (a, b) => a.Values.Zip(b.Values, (p, q) => (p - q) * (p - q)).Where((_, i) => hole.Values[i]).Average())
        .Average());

    private static Image Load(string name) => PhotoReader.Read(Repository.File($"database/{name}.jpg"), _ => { });
}
