using System.Text.Json;
using System.Xml.Linq;
using Completion.Files;

namespace Completion.Tests.Cli;

public sealed class SweepTests : IDisposable
{
    private readonly TempFolder folder = new();

    public SweepTests() => PhotoWriter.Write(Make.Photo(48, 40, 1), folder["photo.png"], null, Assert.Fail);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_value_that_diverges_is_recorded_and_the_rest_are_ranked_plotted_and_pictured()
    {
        string[] table = Sweep("--set", "tv.solver=gradient-descent", "--set", "tv.iterations=200", "--vary", "tv.lambda=1..10000:3:log")
            .ShouldSucceed().Output.Split('\n');

        string[][] csv = [.. File.ReadLines(folder["sweep/sweep.csv"]).Select(line => line.Split(','))];
        Assert.Equal(["tv.lambda", "1", "100", "10000"], csv.Select(row => row[1]));
        Assert.Equal(["status", "done", "best", "failed"], csv.Select(row => row[Array.IndexOf(csv[0], "status")]));
        Assert.Contains("<- best", table[2], StringComparison.Ordinal);
        Assert.Contains("diverges", table[3], StringComparison.Ordinal);
        Assert.Equal(2, XDocument.Load(folder["sweep/plot.svg"]).Descendants().Count(element => element.Name.LocalName == "circle"));
        Assert.InRange(PhotoReader.ReadSize(folder["sweep/sheet.png"]).Width, 2 * 48, 1500);
        Assert.Equal(["001.png", "002.png"], Directory.GetFiles(folder["sweep/results"]).Select(Path.GetFileName).Order());
    }

    [Fact]
    public void Methods_and_a_range_of_whole_numbers_combine_and_agree_with_run()
    {
        using var sweep = JsonDocument.Parse(
            Sweep("--vary", "tv.use=harmonic,tgv", "--vary", "tv.iterations=1..4:3", "--by", "hole-psnr", "--json").ShouldSucceed().Output);
        folder.Run("run", "tgv", "--image", "photo.png", "--box", "10,10,12,12", "--set", "tgv.iterations=4").ShouldSucceed();

        JsonElement[] runs = [.. sweep.RootElement.GetProperty("runs").EnumerateArray()];
        Assert.Equal(
            ["harmonic 1", "tgv 1", "harmonic 2", "tgv 2", "harmonic 4", "tgv 4"],
            runs.Select(run => string.Join(' ', run.GetProperty("values").EnumerateObject().Select(value => value.Value))));
        Assert.Equal(
            runs.MaxBy(run => run.GetProperty("measures").GetProperty("hole-psnr").GetDouble()).GetProperty("run").GetInt32(),
            sweep.RootElement.GetProperty("best").GetInt32());
        Assert.Equal(File.ReadAllBytes(folder["completed.png"]), File.ReadAllBytes(folder["sweep/results/006.png"]));
        Assert.Contains(">harmonic<", File.ReadAllText(folder["sweep/plot-3.svg"]), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tv.lamda=1,2", "lambda")]
    [InlineData("lambda=1,2", "ID.OPTION=VALUES")]
    [InlineData("tv.lambda=1..5", "FROM..TO:COUNT")]
    [InlineData("tv.lambda=0..5:3:log", "cannot reach zero")]
    public void A_sweep_that_cannot_work_says_why_and_writes_nothing(string vary, string phrase)
    {
        Sweep("--vary", vary).ShouldFail(2, phrase);

        Assert.False(Path.Exists(folder["sweep"]));
    }

    private Outcome Sweep(params string[] flags) => folder.Run(["sweep", "tv", "--image", "photo.png", "--box", "10,10,12,12", .. flags]);
}
