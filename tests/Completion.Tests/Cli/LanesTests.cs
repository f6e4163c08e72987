using System.Text.Json;
using Completion.Cli.Commands.Folders;
using Completion.Pipelines;

namespace Completion.Tests.Cli;

public class LanesTests
{
    [Theory]
    [InlineData(50, 1, 99, 1, 1)]
    [InlineData(50, 2, 99, 2, 1)]
    [InlineData(50, 6, 99, 3, 2)]
    [InlineData(50, 16, 99, 4, 4)]
    [InlineData(1, 16, 99, 1, 16)]
    [InlineData(50, 16, 2, 2, 8)]
    [InlineData(50, 16, 0, 1, 16)]
    public void Lanes_share_the_threads_and_fit_in_memory(int photos, int threads, int photosThatFit, int count, int threadsEach) =>
        Assert.Equal(new Lanes(count, threadsEach), Lanes.For(photos, threads, photosThatFit));

    [Fact]
    public void A_folder_gives_the_same_files_and_lines_in_the_same_order_in_any_number_of_lanes()
    {
        using var folder = new TempFolder();
        string[] names = [.. Enumerable.Range(0, 6).Select(i => $"{i}.png")];
        foreach (var (i, name) in names.Index())
        {
            // The first takes the longest.
            Photos.Save(Make.Photo(i == 0 ? 600 : 40, i == 0 ? 400 : 30, i), folder.Write($"in/{name}", ""));
        }

        folder.Write("in/3.png", "no photo");
        string[] Run(string threads)
        {
            Outcome outcome =
                folder.Run("run", "tv", "--image", "in", "--box", "5,5,590,20", "--output", "out", "--json", "--threads", threads);
            using var json = JsonDocument.Parse(outcome.Output);
            var told = json.RootElement.GetProperty("photos").EnumerateArray();
            Assert.Equal(names, told.Select(photo => Path.GetFileName($"{photo.GetProperty("image")}")));
            IEnumerable<byte[]> results = names.Except(["3.png"]).Select(name => File.ReadAllBytes(folder[$"out/{name}"]));
            return [outcome.Errors, .. results.Select(bytes => Convert.ToBase64String(bytes))];
        }

        Assert.Equal(Run("1"), Run("4"));
    }
}
