using System.IO.Compression;
using Microsoft.Playwright;

namespace Completion.Studio.Tests;

public sealed class WorkflowTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_photo_is_painted_completed_and_saved_and_its_pipeline_gives_the_same_bytes()
    {
        Image photo = Photos.Read(Photos.Blemished(Folder["photo.png"]));
        await Start();
        await Open("Open a photo", Folder["photo.png"]);
        await ChoosePreset("remove");
        await Drag((100, 62), (120, 62), (120, 78), (100, 78));
        await Press("Run");
        await ResultShows();

        await Select("shift-map");
        await Choose(Button("Swap"), "harmonic");
        await ResultShows();
        Image best = Photos.Read(await Save("result"));

        await Select("rank");
        await Page.Locator(".tile[aria-pressed=false]").First.ClickAsync();
        await ResultShows();
        await Expect(Page.Locator(".card[name=harmonic]")).ToContainTextAsync("cached");
        string saved = await Save("result");

        Image picked = Photos.Read(saved);
        Mask painted = Photos.ReadMask(await Save("mask")), changed = Photos.Differences(photo, picked);
        Assert.False(Photos.Differences(best, picked).IsEmpty);
        Assert.InRange(painted.Count, Photos.Blemish.Area, 4 * Photos.Blemish.Area);
        Assert.DoesNotContain(Photos.Pixels, pixel => changed[pixel.X, pixel.Y] && !painted[pixel.X, pixel.Y]);
        Assert.DoesNotContain(Photos.Pixels, pixel => picked.At(pixel.X, pixel.Y) is var color && color[0] - color[1] > 8);

        string pipeline = await ShouldRepeat(saved);
        Assert.Contains("use: harmonic", pipeline, StringComparison.Ordinal);
        Assert.Contains("pick: 2", pipeline, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_newcomer_runs_the_sample_without_a_database()
    {
        await Start();
        await Press("Try the sample");
        await Press("Run");
        await ResultShows();
        await Expect(Page.Locator("#preset")).ToContainTextAsync("auto");
        await Expect(Page.Locator(".card[name=find-scenes]")).ToContainTextAsync("no database");
        await Expect(Page.Locator(".tile[name='pick=1']")).ToHaveAttributeAsync("aria-pressed", "true");
    }

    [Fact]
    public async Task A_kept_result_is_the_next_input_and_keeping_can_be_undone()
    {
        Folder.Write("start.yaml", "{ inputs: { image: photo.png }, stages: [harmonic] }");
        Image photo = Photos.Read(Photos.Blemished(Folder["photo.png"]));
        await Start("start.yaml");
        await Press("Box");
        await Drag((98, 58), (122, 82));
        await Press("Run");
        await Press("Keep and go on");
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Paint over what should go.");
        Assert.Equal(new Rect(98, 58, 24, 24), Photos.Differences(photo, Photos.Read(await Save("result"))).Bounds);

        await Press("Undo");
        await Expect(Button("Clear the mask")).ToBeEnabledAsync();
        await Press("Redo");
        await Drag((10, 10), (40, 40));
        await Press("Run");
        await ResultShows();
        string saved = await Save("result");
        Assert.Equal(Rect.FromEdges(10, 10, 122, 82), Photos.Differences(photo, Photos.Read(saved)).Bounds);
        Assert.Contains(Photos.Credit, Photos.XmpOf(saved), StringComparison.Ordinal);
        await ShouldRepeat(saved);
    }

    [Fact]
    public async Task A_source_is_marked_and_dragged_into_place()
    {
        Photos.Write(Folder["photo.png"], (_, _) => [128, 128, 128]);
        Photos.Write(Folder["source.png"], (x, y) => Photos.Blemish.Contains(x, y) ? [255, 0, 0] : [128, 128, 128]);
        await Start("photo.png");
        await ChoosePreset("clone");
        await Open("Open a source", Folder["source.png"]);
        await Expect(Button("Place it")).ToBeVisibleAsync();
        await Drag((90, 50), (130, 50), (130, 90), (90, 90));
        await Press("Place it");
        await Drag((110, 70), (50, 100));
        await Press("Run");
        await ResultShows();

        string saved = await Save("result");
        Mask changed = Photos.Differences(Photos.Read(Folder["photo.png"]), Photos.Read(saved));
        Assert.Equal(Photos.Blemish.Shift(-60, 30), changed.Bounds);
        await ShouldRepeat(saved);
    }

    [Fact]
    public async Task Problems_show_at_their_field_and_a_run_can_be_cancelled()
    {
        await Start("tv");
        await Press("Try the sample");
        await Select("tv");
        await SetOption("iterations", "-3");
        await Expect(Page.Locator("#field-iterations-problem")).ToContainTextAsync("out of range");

        await SetOption("iterations", "1000000");
        await SetOption("tolerance", "0");
        await Press("Run");
        await Expect(Page.Locator("#status")).ToHaveTextAsync("Stage 1 of 1: tv");
        await Press("Cancel");

        // Runs take turns, so this one ends only if the server has dropped the other.
        await SetOption("iterations", "5");
        await Press("Run");
        await ResultShows();

        // A click that commits a field still does what it was meant to.
        await Page.GetByLabel("iterations", new() { Exact = true }).FillAsync("6");
        await Press("Run");
        await ResultShows();
        await Page.GetByLabel("iterations", new() { Exact = true }).FillAsync("7");
        await Press("Close the stage");
        await Expect(Page.Locator("#panel")).ToBeHiddenAsync();
        await Press("Compare");
        await Page.GetByRole(AriaRole.Slider, new() { Name = "Before and after" }).PressAsync("End");
        await Expect(Page.Locator("#after")).ToHaveCSSAsync("clip-path", "inset(0px 0px 0px 720px)");
    }

    [Fact]
    public async Task Stages_are_added_reordered_and_removed()
    {
        await Start("harmonic");
        await Press("Try the sample");
        await Choose(Button("Add a stage"), "grow-mask");
        await Press("Move earlier");
        await Choose(Button("Add a stage"), "harmonic");
        ILocator names = Page.Locator(".card b");
        await Expect(names).ToHaveTextAsync(["grow-mask", "harmonic-2", "harmonic"]);

        await names.Last.DragToAsync(names.First);
        await Press("Remove the stage");
        await Expect(names).ToHaveTextAsync(["harmonic", "grow-mask"]);
    }

    [Fact]
    public async Task A_name_full_of_markup_stays_text()
    {
        const string Name = "<img src=x onerror=alert(1)>\"'&amp;<script>alert(2)<.png";
        await Start();
        await Drop(Name, [1, 2, 3]);
        await Expect(Page.Locator(".notice")).ToContainTextAsync(Name);
        await Expect(Page.Locator("#notices img")).ToHaveCountAsync(0);

        await Drop(Name, File.ReadAllBytes(Photos.Sample));
        await Expect(Page.Locator("#title")).ToHaveTextAsync(Name);
        await Expect(Page.Locator("#title *")).ToHaveCountAsync(0);
    }

    private async Task Drop(string name, byte[] content)
    {
        await Expect(Page.GetByText("Drop a photo here")).ToBeVisibleAsync();
        IJSHandle dataTransfer = await Page.EvaluateHandleAsync("""
            ([name, content]) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], name));
              return transfer;
            }
            """, new[] { name, Convert.ToBase64String(content) });
        await Page.DispatchEventAsync("body", "drop", new { dataTransfer });
    }

    /// <summary>Saves the pipeline, runs it on the command line, and returns its text.</summary>
    private async Task<string> ShouldRepeat(string savedResult)
    {
        using var elsewhere = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(await Save("pipeline"), elsewhere.Root);
        elsewhere.Run("run").ShouldSucceed();
        Assert.Equal(File.ReadAllBytes(savedResult), File.ReadAllBytes(elsewhere["completed.png"]));
        return File.ReadAllText(elsewhere["pipeline.yaml"]);
    }
}
