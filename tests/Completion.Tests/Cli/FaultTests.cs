using System.Diagnostics;
using Completion.Files;

namespace Completion.Tests.Cli;

public sealed class FaultTests : IDisposable
{
    /// <summary>Its second stage runs for minutes.</summary>
    private const string Endless = """
        inputs: {image: photo.png, mask: mask.png}
        stages: [harmonic, {use: chan-vese, iterations: 1000000, tolerance: 0, reinitialize-every: 1}]
        result: mask
        output: o.png
        work: work
        """;

    private readonly TempFolder folder = ExampleFolder.Create();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("run", "completion init")]
    [InlineData("run harmonik", "Did you mean 'harmonic'?")]
    [InlineData("harmonic", "completion run harmonic")]
    [InlineData("run harmonic --imgae photo.png", "Did you mean '--image'?")]
    [InlineData("run photo.png --mask mask.png", "--image photo.png")]
    [InlineData("run remove photo.png mask.png", "--image or --mask")]
    [InlineData("run --qiuet", "Did you mean '--quiet'?")]
    [InlineData("run harmonic --image photo.png --mask mask.png --work --quiet", "--work needs a value")]
    [InlineData("run harmonic --image --mask mask.png", "--image needs a value")]
    [InlineData("completions tcsh", "one of: 'bash' 'zsh'")]
    [InlineData("check harmonic --set harmonic.iterations=[1", "iterations=[1: This is not a list")]
    [InlineData("check harmonic --image photo.png --mask mask.png --until harmonik", "Did you mean 'harmonic'?")]
    [InlineData("run harmonic --threads 0", "from 1 to")]
    [InlineData("run harmonic --image photo.png", "--mask FILE")]
    [InlineData("run scene --image photo.png --mask mask.png", "--database")]
    [InlineData("run harmonic --image gone.png --mask mask.png", "gone.png")]
    [InlineData("run harmonic --image photo.png --box 0,0,60,40", "whole photo")]
    [InlineData("run harmonic --image photo.png --box 70,0,5,5", "outside")]
    [InlineData("run harmonic --image photo.png --box 1,2,3", "X,Y,WIDTH,HEIGHT")]
    [InlineData("check harmonic --image photo.png --mask mask.png --set harmonic=3", "ID.OPTION=VALUE")]
    [InlineData("run harmonic --image photo.png --mask mask.png --output o.xyz", "o.xyz")]
    public void Bad_usage_exits_with_2_and_says_what_to_do(string line, string cure) => folder.Run(line.Split(' ')).ShouldFail(2, cure);

    [Fact]
    public void A_later_version_is_refused()
    {
        folder.Write("pipeline.yaml", "version: 2\nstages: [harmonic]");

        folder.Run("run").ShouldFail(2, "pipeline.yaml:1:10", "Update Completion");
    }

    [Fact]
    public void An_unwritable_output_is_found_before_the_work()
    {
        Outcome outcome = folder.Harmonic("--output", "photo.png/o.png");

        outcome.ShouldFail(1, "o.png");
        Assert.DoesNotContain("[1/1]", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_bad_photo_leaves_no_empty_folders()
    {
        folder.Write("photo.png", "no photo");

        folder.Harmonic("--output", "out/o.png", "--work", "work").ShouldFail(2, "photo.png");

        Assert.Empty(Directory.GetDirectories(folder.Root));
    }

    [Fact]
    public void An_input_is_replaced_only_with_overwrite_even_through_a_link()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        byte[] before = File.ReadAllBytes(folder["photo.png"]);
        Directory.CreateSymbolicLink(folder["here"], folder.Root);

        folder.Harmonic("--output", "here/photo.png").ShouldFail(2, "--overwrite");
        Assert.Equal(before, File.ReadAllBytes(folder["photo.png"]));

        folder.Harmonic("--output", "photo.png", "--overwrite").ShouldSucceed();
        Assert.NotEqual(before, File.ReadAllBytes(folder["photo.png"]));
    }

    [Theory]
    [InlineData("-INT", 130)]
    [InlineData("-KILL", 137)]
    public void A_run_cut_short_keeps_the_earlier_output_and_reports_the_finished_stages(string signal, int exitCode)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no signals.");
        folder.Write("pipeline.yaml", Endless);
        folder.Write("o.png", "earlier");

        // A shell that started the tests in the background left Ctrl-C ignored, which children inherit.
        ProcessStartInfo command = Executable.Command(folder, "run");
        if (OperatingSystem.IsLinux())
        {
            command.ArgumentList.Insert(0, command.FileName);
            command.ArgumentList.Insert(0, "--default-signal=INT");
            command.FileName = "env";
        }

        Process process = Process.Start(command)!;
        Assert.StartsWith("[1/2]", process.StandardError.ReadLine(), StringComparison.Ordinal);
        Process.Start("sh", ["-c", $"kill {signal} {process.Id}"]).WaitForExit();

        Executable.Finish(process).ShouldFail(exitCode);
        Assert.Equal("earlier", File.ReadAllText(folder["o.png"]));
        Assert.Contains("01-harmonic/image.png", File.ReadAllText(folder["work/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_failing_stage_keeps_the_earlier_output_and_the_report_says_why()
    {
        folder.Write("pipeline.yaml",
            Endless.Replace("{use: chan-vese,", "{use: grow-mask, by: 99}, harmonic, {use: chan-vese,", StringComparison.Ordinal));
        folder.Write("o.png", "earlier");

        folder.Run("run").ShouldFail(2, "harmonic-2", "whole photo");

        Assert.Equal("earlier", File.ReadAllText(folder["o.png"]));
        Assert.All(["02-grow-mask/mask.png", "whole photo"], text =>
            Assert.Contains(text, File.ReadAllText(folder["work/report.html"]), StringComparison.Ordinal));
    }

    [Fact]
    public void Clearing_the_work_folder_removes_only_what_we_wrote()
    {
        folder.Harmonic("--work", "work").ShouldSucceed();
        folder.Write("work/01-harmonic/mine.png", "mine");
        File.AppendAllLines(folder["work/.completion-files"], ["../mask.png", folder["photo.png"]]);
        folder.Write("other/report.html", "mine");

        folder.Run("run", "segment", "--image", "work/01-harmonic/image.png", "--work", "work").ShouldFail(2, "would be cleared");
        folder.Run("run", "segment", "--image", "photo.png", "--work", "work").ShouldSucceed();
        folder.Harmonic("--work", "other").ShouldFail(2, "report.html", "in the way");

        Assert.Equal(["mine.png"], Directory.GetFiles(folder["work/01-harmonic"]).Select(Path.GetFileName));
        Assert.Equal("mine", File.ReadAllText(folder["other/report.html"]));
        Assert.All(["mask.png", "photo.png"], name => Assert.True(File.Exists(folder[name])));
    }

    [Fact]
    public void Names_and_yaml_stay_text_in_the_report_and_on_the_terminal()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not allow such file names.");
        const string Name = "<script>[red]\u001b[2J.png";
        PhotoWriter.Write(Make.Boxes(30, 20, new Rect(5, 5, 5, 5)), folder[Name]);
        folder.Write("pipeline.yaml", "stages: [{use: harmonic, id: '../<script>\"'}]\nwork: work");

        Outcome outcome = folder.Run("run", "--image", "photo.png", "--mask", Name).ShouldSucceed();

        string report = File.ReadAllText(folder["work/report.html"]);
        Assert.DoesNotContain("<script", report, StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;[red]", report, StringComparison.Ordinal);
        Assert.Contains(@"<script>[red]\u001b[2J.png", outcome.Errors, StringComparison.Ordinal);
        Assert.True(Directory.Exists(folder["work/01-script"]));
    }
}
