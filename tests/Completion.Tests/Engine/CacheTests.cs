using Completion.Engine.Caching;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;

namespace Completion.Tests.Engine;

public sealed class CacheTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly PipelineDocument scene;

    public CacheTests()
    {
        scene = (InMemory.Stages("harmonic", "find-scenes", "align", "graph-cut", "poisson", "rank", "mend") with { Work = folder["work"] })
            .Given(Make.Photo(90, 70, 1), Make.Boxes(90, 70, new Rect(30, 20, 25, 20)))
            .Given("database", new MemoryDatabase(Make.Photo(90, 70, 2), Make.Photo(80, 80, 3)));
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("rank.pick=2", 5)]
    [InlineData("graph-cut.seam=sum", 3)]
    [InlineData("harmonic.iterations=50", 0)]
    [InlineData("rank.pick=1", 7)]
    public void A_rerun_starts_at_the_first_change_and_gives_the_bytes_of_a_fresh_run(string change, int cached)
    {
        scene.Run();

        RunRecord again = scene.Set(change).Run(), fresh = (scene.Set(change) with { Work = folder["fresh"] }).Run();

        Assert.Equal(Enumerable.Range(0, 7).Select(i => i < cached), again.Stages.Select(stage => stage.IsCached));
        Assert.Equal(fresh.Photo().Samples(), again.Photo().Samples());
        Assert.Equal(fresh.Warnings, again.Warnings);
        Assert.Equal(Pictures("fresh"), Pictures("work"));
    }

    [Fact]
    public void Another_database_reruns_the_search_but_not_what_came_before()
    {
        scene.Run();

        Assert.Equal(1, scene.Given("database", new MemoryDatabase(Make.Photo(90, 70, 2))).Run().Stages.Count(stage => stage.IsCached));
    }

    [Fact]
    public void A_file_is_known_by_its_content_and_not_by_its_path_or_date()
    {
        bool IsCached(string name, int seed)
        {
            PhotoWriter.Write(Make.Photo(90, 70, seed), folder[name], null, _ => { });
            File.SetLastWriteTimeUtc(folder[name], DateTime.UnixEpoch);
            return scene.WithInput("image", new FileInput(folder[name], new(name))).Run().Stages[0].IsCached;
        }

        Assert.Equal([false, true, false], [IsCached("a.bmp", 1), IsCached("b.bmp", 1), IsCached("b.bmp", 2)]);
    }

    [Fact]
    public void A_damaged_entry_is_computed_again_and_no_cache_ignores_a_good_one()
    {
        byte[] expected = scene.Run().Photo().Samples();
        Assert.DoesNotContain(
            Runner.Run(Planner.Plan(scene, BuiltIn.Catalog), BuiltIn.Settings with { UseCache = false }).Stages, stage => stage.IsCached);
        foreach (string entry in Directory.GetFiles(folder["work/.cache"]))
        {
            byte[] bytes = File.ReadAllBytes(entry);
            bytes[bytes.Length / 2] ^= 1;
            File.WriteAllBytes(entry, bytes);
        }

        RunRecord again = scene.Run();

        Assert.DoesNotContain(again.Stages, stage => stage.IsCached);
        Assert.Equal(expected, again.Photo().Samples());
    }

    [Fact]
    public void The_least_recently_used_entries_go_when_the_cache_is_full()
    {
        var cache = new CacheFolder(folder.Root, mostBytes: 2500);
        foreach (var (age, key) in new[] { (3, "a"), (2, "b") })
        {
            cache.Write(key, writer => writer.Write(new byte[1000]));
            File.SetLastWriteTimeUtc(folder[key + ".entry"], DateTime.UtcNow.AddHours(-age));
        }

        cache.Read("a", reader => reader.ReadBytes(1));
        cache.Write("c", writer => writer.Write(new byte[1000]));
        cache.Write("huge", writer => writer.Write(new byte[2000]));

        Assert.Equal(["a.entry", "c.entry"], Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order());
    }

    private List<string> Pictures(string work) =>
    [
        .. Directory.GetDirectories(folder[work], "0*").SelectMany(Directory.GetFiles).Order()
            .Select(file => $"{Path.GetRelativePath(folder[work], file)} {Convert.ToBase64String(File.ReadAllBytes(file))}"),
    ];
}
