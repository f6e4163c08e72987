using System.Runtime.InteropServices;
using Completion.Engine.Loading;
using Completion.Pipelines;

namespace Completion.Tests.Stages;

public class OpenCvTests
{
    private static readonly (int Width, int Height, int Channels, int Depth)[] Shapes =
        [(1, 2, 1, 8), (2, 2, 3, 16), (7, 1, 4, 8), (9, 12, 2, 16), (130, 9, 3, 8), (70, 66, 3, 8), (70, 66, 1, 16)];

    public static TheoryData<string> Methods => ["telea", "navier-stokes", "fsr", "fsr-best", "shift-map"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Every_method_follows_a_ramp_into_the_corners_at_any_size_and_depth(string method)
    {
        OpenCv.SkipIfMissing();
        Assert.All(Shapes, shape =>
        {
            var (width, height, channels, depth) = shape;
            Image photo = Ramp(width, height, channels, depth, 0.6f);
            Mask mask = Make.Boxes(width, height, new(0, 0, width / 9, height / 9), new(width * 9 / 10, height / 2, width, height));

            Image filled = InMemory.Stages($"{{use: opencv-inpaint, method: {method}}}").Given(Blacken(photo, mask), mask).Run().Photo();

            Assert.InRange(Make.LargestDifference(photo.Read(photo.Frame), filled.Read(photo.Frame)), 0, 0.08);
            Assert.True(!photo.HasAlpha || filled.Read(photo.Frame).Planes[^1].Values.All(alpha => alpha == 1));
        });
    }

    [Theory]
    [InlineData(8, 20, 20)]
    [InlineData(16, 20, 20)]
    [InlineData(8, -10, -10)]
    [InlineData(8, 50, 35)]
    public void Cloning_takes_the_photos_brightness_and_the_sources_detail_wherever_it_lands(int depth, int x, int y)
    {
        OpenCv.SkipIfMissing();
        Image photo = Ramp(80, 60, 3, depth, 0.3f);
        var spot = new Grid<float>(40, 40, (column, row) => new Rect(18, 18, 4, 4).Contains(column, row) ? 0.9f : 0.7f);
        PipelineDocument clone = Presets.Load("clone").Set($"place.x={x}", $"place.y={y}").Given("image", photo)
            .Given("source", Image.From(new Raster(spot, spot, spot), depth))
            .Given("source-mask", new Mask(Make.Disc(40, 40, 20, 20, 16)));

        Image theirs = clone.Set("poisson.use=opencv-clone").Run().Photo(), ours = clone.Run().Photo();

        Assert.InRange(Make.LargestDifference(theirs.Read(photo.Frame), ours.Read(photo.Frame)), 0, 0.03);
        Assert.InRange(Make.LargestDifference(theirs.Read(photo.Frame), photo.Read(photo.Frame)), 0.17, 0.23);
        Mask changed = theirs.Changes();
        Assert.DoesNotContain(true, new Grid<bool>(80, 60, (i, j) => changed[i, j] && double.Hypot(i - x - 20, j - y - 20) > 16).Values);
    }

    [Theory]
    [InlineData(1, 16, true)]
    [InlineData(3, 8, true)]
    [InlineData(3, 8, false)]
    public void GrabCut_finds_a_noisy_disc(int channels, int depth, bool isSelected)
    {
        OpenCv.SkipIfMissing();
        Grid<bool> disc = Make.Disc(60, 50, 30, 25, 12);
        var photo = Image.From(new Raster(Enumerable.Range(0, channels).Select(c => Make.Noise(60, 50, c))).Map(noise =>
            new Grid<float>(60, 50, (x, y) => 0.1f * noise[x, y] + (disc[x, y] ? 0.7f : 0.2f))), depth);
        PipelineDocument segment = Presets.Load("segment").Set("chan-vese.use=grab-cut").Given("image", photo);

        var run = (isSelected ? segment.Given("mask", Make.Boxes(60, 50, new Rect(12, 0, 48, 42))) : segment).Run();

        Assert.Equal(new Mask(disc), run.Result);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(30, 20)]
    public void GrabCut_survives_a_blank_photo(int width, int height)
    {
        OpenCv.SkipIfMissing();
        var photo = new Image(width, height, 1, 8, new byte[width * height]);

        var run = Presets.Load("segment").Set("chan-vese.use=grab-cut").Given("image", photo).Run();

        Assert.True(((Mask)run.Result).IsEmpty);
        Assert.Contains("No figure", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Without_the_native_library_the_stages_are_listed_and_say_what_to_install()
    {
        using var folder = new TempFolder();
        foreach (string file in Directory.GetFiles(Path.GetDirectoryName(BuiltIn.Shipped.Find("grab-cut")!.Plugin)!))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        string[] plugin = ["--plugin", "Completion.Stages.OpenCv.dll"];
        string[] run = ["run", "harmonic", "--image", Repository.File("samples/skyline.jpg"), "--box", "9,9,5,5", .. plugin];

        Assert.Contains("grab-cut", folder.Run(["stages", .. plugin]).ShouldSucceed().Output, StringComparison.Ordinal);
        folder.Run([.. run, "--set", "harmonic.use=opencv-inpaint"])
            .ShouldFail(1, "Completion.Stages.OpenCv", IsLinuxX64 ? "-opencv.tar.gz" : "Put the OpenCvSharpExtern library");
    }

    private static bool IsLinuxX64 => OperatingSystem.IsLinux() && RuntimeInformation.ProcessArchitecture == Architecture.X64;

    /// <summary>A gentle slope of colour, opaque if it has alpha.</summary>
    private static Image Ramp(int width, int height, int channels, int depth, float start) => Image.From(
        new Raster(Enumerable.Range(0, channels).Select(c =>
            new Grid<float>(width, height, (x, y) => channels % 2 == 0 && c == channels - 1 ? 1 : start + 0.1f * c + 0.0005f * (x + y)))),
        depth);

    private static Image Blacken(Image photo, Mask mask) =>
        photo.With(new Patch(photo.Frame, new Raster(photo.Width, photo.Height, photo.Channels), mask));
}
