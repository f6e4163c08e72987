using Completion.Pipelines;

namespace Completion.Tests.Pipelines;

/// <summary>The public front door, as a program uses it.</summary>
public class PipelineTests
{
    private static readonly Image Photo = Make.Photo(40, 30, 1);
    private static readonly Mask Hole = Make.Boxes(40, 30, new Rect(10, 10, 8, 8));
    private static readonly Pipeline Harmonic = Pipeline.FromPreset("harmonic").WithInput("image", Photo).WithInput("mask", Hole);

    [Fact]
    public void Files_and_values_give_what_the_command_gives()
    {
        using var folder = new TempFolder();
        Photos.Save(Photo, folder["photo.png"]);
        Photos.SaveMask(Hole, folder["mask.png"]);
        folder.Run("run", "harmonic", "--image", "photo.png", "--mask", "mask.png", "--output", "out.png").ShouldSucceed();
        byte[] expected = Photos.Load(folder["out.png"]).Samples();

        Assert.Equal(expected, Harmonic.Run().Read<Image>("image").Samples());
        Assert.Equal(expected, Harmonic.WithInputFile("mask", folder["mask.png"]).WithThreads(1).Run().Read<Image>("image").Samples());
        Assert.Equal(Hole, Photos.LoadMask(folder["mask.png"], Photo));
    }

    [Fact]
    public void A_file_runs_with_changed_options_and_writes_nothing()
    {
        using var folder = new TempFolder();
        Pipeline grow = Pipeline.FromFile(folder.Write("p.yaml", "stages: [{use: grow-mask, by: 1}]\noutput: out.png\nwork: work"))
            .WithInput("image", Photo).WithInput("mask", Hole);

        Assert.Equal(Hole.Bounds.Grow(3), grow.WithOption("grow-mask", "by", 3).Run().Read<Mask>("mask").Bounds);
        Assert.Equal(Hole.Bounds.Grow(1), grow.Run().Read<Mask>("mask").Bounds);
        Assert.Single(Directory.GetFileSystemEntries(folder.Root));
    }

    [Fact]
    public void Progress_runs_from_nothing_to_all_and_can_cancel()
    {
        var heard = new List<(string, double)>();
        Harmonic.Run(new Listener<PipelineProgress>(progress => heard.Add((progress.Stage, progress.Fraction))));
        Assert.Equal([("harmonic", 0), ("harmonic", 1)], [heard[0], heard[^1]]);

        using var cancel = new CancellationTokenSource();
        var cancelling = new Listener<PipelineProgress>(_ => cancel.Cancel());
        Assert.ThrowsAny<OperationCanceledException>(() => Harmonic.Run(cancelling, cancel.Token));
    }

    [Fact]
    public void Mistakes_are_named()
    {
        Assert.Contains("'harmonic'", Assert.Throws<BadInputException>(() => Pipeline.FromPreset("harmnic")).Message,
            StringComparison.Ordinal);
        Assert.Matches(
            "harmonic.iterations: -1 is out of range.*\n.*needs a mask",
            Assert.ThrowsAny<BadInputException>(() =>
                Harmonic.WithOption("harmonic", "iterations", -1).WithInput("mask", Photo).Run()).Message);
        Assert.Throws<KeyNotFoundException>(() => Harmonic.Run().Read<Image>("truth"));
        Assert.Throws<InvalidCastException>(() => Harmonic.Run().Read<Image>("mask"));
    }
}
