using System.Text.Json;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Pipelines;

namespace Completion.Tests.Formats;

/// <summary>The files in 0.1.0/ were built, written or run by that release. They must keep working, and must never be made again.</summary>
public sealed class FirstReleaseTests : IDisposable
{
    private static readonly string Kept = Repository.File("tests/Completion.Tests/Formats/0.1.0");

    private readonly TempFolder folder = ExampleFolder.Create();

    public FirstReleaseTests()
    {
        Array.ForEach(Directory.GetFiles(Kept), file => File.Copy(file, folder[Path.GetFileName(file)]));
        Directory.CreateDirectory(folder["photos"]);
        Array.ForEach(["desert1.jpg", "desert2.jpg", "fog2.jpg"], name =>
            File.Copy(Repository.File($"database/{name}"), folder[$"photos/{name}"]));
        folder.Write("level.txt", "0.2");
    }

    public static TheoryData<string> PipelineFiles =>
        [.. Directory.GetFiles(Path.Join(Kept, "pipelines")).Select(file => Path.GetFileName(file))];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Its_plugin_and_pipeline_file_keep_their_names_although_the_program_has_gained_them()
    {
        folder.Run("run", "dust", "--trust").ShouldSucceed();

        Raster hole = Photos.Load(folder["level.png"]).Read(ExampleFolder.Hole);
        Assert.All(hole.Planes.SelectMany(plane => plane.Values), value => Assert.Equal(0.2, value, tolerance: 1e-6));
    }

    [Fact]
    public void Its_plugins_candidates_compete_with_the_scenes_of_its_database()
    {
        using var run = JsonDocument.Parse(folder.Run("run", "rivals.yaml", "--trust", "--json").ShouldSucceed().Output);

        JsonElement counted = run.RootElement.GetProperty("stages")[3].GetProperty("measures");
        Assert.Equal(2 + 3, counted.GetProperty("count").GetInt32());
        Assert.InRange(run.RootElement.GetProperty("changed").GetProperty("pixels").GetInt32(), 150, 600);
    }

    [Theory]
    [MemberData(nameof(PipelineFiles))]
    public void Its_pipeline_files_are_ready_to_run(string name)
    {
        PipelineDocument document = PipelineReader.Load(Path.Join(Kept, "pipelines", name));
        foreach (string slot in document.Inputs.Keys)
        {
            document = document.WithInput(slot, new FileInput(folder[slot == "database" ? "photos.db" : "photo.png"], new(slot)));
        }

        Assert.Empty(Planner.Plan(document, BuiltIn.Shipped).Warnings);
    }
}
