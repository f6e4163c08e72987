using System.Text.Json.Nodes;
using Completion.Studio.Drafting;
using Completion.Studio.Storage;

namespace Completion.Studio.Tests;

public sealed class StorageTests
{
    [Fact]
    public void The_cache_lets_go_of_what_was_used_longest_ago()
    {
        var cache = new RecentCache<string>(budget: 4, values => values.Count());
        Array.ForEach(["a", "b", "c", "d"], key => cache.Add(key, key));
        cache.Find("a");
        cache.Add("e", "e");
        Assert.Equal(["a", null, "c", "d", "e"], new[] { "a", "b", "c", "d", "e" }.Select(cache.Find));
    }

    [Fact]
    public void A_mask_travels_whole_as_spans_and_falls_into_its_parts()
    {
        // A cup, whose arms join only at the bottom; two squares that touch at a corner; and a dot at the edge.
        Rect[][] parts =
        [
            [new(1, 1, 2, 6), new(7, 1, 2, 6), new(1, 6, 8, 1)],
            [new(11, 2, 2, 2), new(13, 4, 2, 2)],
            [new(19, 9, 1, 1)],
        ];
        var whole = new Mask(20, 10, parts.SelectMany(part => part));
        Assert.Equal(whole, Spans.ToMask(Spans.Of(whole), whole.Frame));
        Assert.Equal(parts.Select(part => new Mask(20, 10, part)), Spans.OfParts(whole).Select(spans => Spans.ToMask(spans, whole.Frame)));
    }

    [Fact]
    public async Task A_result_that_no_longer_fits_in_memory_is_made_again()
    {
        const int Side = 3000;
        using var folder = new TempFolder();
        var samples = new byte[Side * Side * 8];
        samples.AsSpan(8).Fill(byte.MaxValue);
        Pipelines.Photos.Save(new Image(Side, Side, 4, 16, samples), folder["photo.png"]);
        using var studio = new RunningStudio(folder);
        JsonNode photo = await studio.Ask("/api/photos?name=photo.png", new ByteArrayContent(File.ReadAllBytes(folder["photo.png"])));

        // Each step changes two opposite corners, and so counts as a whole photo.
        List<string> ids = [(string)photo["id"]!];
        for (int step = 0; step <= Limits.ResultBytes / samples.Length; step++)
        {
            JsonNode[] events = await studio.Run(inspect: false, draft: new
            {
                Stages = new[] { new { Id = "harmonic", Use = "harmonic", Settings = new { } } },
                Result = "image",
                Files = new { image = ids[^1] },
                Masks = new { mask = new[] { 0, 0, 1, Side - 1, Side - 1, 1 } },
            });
            ids.Add((string)events[^1]["id"]!);
        }

        File.WriteAllBytes(folder["first.png"], await studio.Client.GetByteArrayAsync($"/api/files/{ids[1]}/view"));
        Raster corner = Photos.Read(folder["first.png"]).Read(new Rect(0, 0, 1, 1));
        Assert.All(corner.Planes, plane => Assert.Equal(1, plane[0, 0], tolerance: 0.01));
    }
}
