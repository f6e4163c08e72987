using System.IO.Compression;
using Microsoft.Playwright;

namespace Completion.Studio.Tests.Support;

/// <summary>Drives the page as a user does. A script's error, or a request to another address, fails the test.</summary>
[Collection(nameof(Chromium))]
public abstract class PageTest(Chromium chromium) : IAsyncDisposable
{
    public const int Patience = 90_000;

    private readonly List<string> faults = [];
    private RunningStudio? own;

    private protected TempFolder Folder { get; } = new();

    protected IPage Page { get; private set; } = null!;

    protected ViewportSize Screen { get; set; } = new() { Width = 1280, Height = 720 };

    protected ILocator Status => Page.Locator("#status");

    protected ILocator Caption => Page.Locator("#caption span");

    public async ValueTask DisposeAsync()
    {
        await (Page?.Context.CloseAsync() ?? Task.CompletedTask);
        own?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
        Assert.Empty(faults);
    }

    protected async Task Start(params string[] arguments)
    {
        Assert.SkipWhen(chromium.Browser is null, "There is no `chromium` on the PATH.");
        RunningStudio studio = arguments is [] ? chromium.Studio : own = new RunningStudio(Folder, arguments);
        (await studio.Client.PostAsync("/api/session", new StringContent("null"))).EnsureSuccessStatusCode();
        Page = await chromium.Browser!.NewPageAsync(new() { HasTouch = true, ViewportSize = Screen, ReducedMotion = ReducedMotion.Reduce });
        Page.SetDefaultTimeout(Patience);
        Page.PageError += (_, error) => faults.Add(error);
        Page.Console += (_, line) => FaultIf(line.Text.Contains("Content Security Policy", StringComparison.Ordinal), line.Text);
        Page.Request += (_, request) => FaultIf(!request.Url.Contains(studio.Address.Authority, StringComparison.Ordinal), request.Url);
        await Page.GotoAsync(studio.Address.ToString());
        await Expect(Page.Locator("#jobs button")).Not.ToHaveCountAsync(0);
        await Idle();
    }

    /// <summary>Opens a photo in the studio that the tests share, and returns it.</summary>
    protected async Task<Image> StartOn(string photo)
    {
        await Start();
        await Open("Open a photo", photo);
        return Photos.Read(photo);
    }

    /// <summary>Returns once the page has nothing more to wait for.</summary>
    protected Task Idle() => Expect(Page.Locator("body")).ToHaveAttributeAsync("aria-busy", "false");

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected async Task Press(string name)
    {
        await Button(name).ClickAsync();
        await Idle();
    }

    protected async Task Type(params string[] keys)
    {
        foreach (string key in keys)
        {
            await Page.Keyboard.PressAsync(key);
            await Idle();
        }
    }

    protected async Task Open(string button, string path)
    {
        await (await Page.RunAndWaitForFileChooserAsync(() => Button(button).ClickAsync())).SetFilesAsync(path);
        await Idle();
    }

    protected async Task Drop(string name, byte[] content)
    {
        IJSHandle dataTransfer = await Page.EvaluateHandleAsync("""
            ([name, content]) => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], name));
              return transfer;
            }
            """, new[] { name, Convert.ToBase64String(content) });
        await Page.DispatchEventAsync("body", "drop", new { dataTransfer });
        await Idle();
    }

    /// <summary>Downloads the result, the mask or the pipeline, and returns its file.</summary>
    protected async Task<string> Download(string what)
    {
        await Button("Ways to save").ClickAsync();
        bool savesBeside = what == "result" && await Page.Locator("#save-download").IsVisibleAsync();
        ILocator entry = Page.Locator(savesBeside ? "#save-download" : $"#save-{what}");
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => entry.ClickAsync());
        string path = Folder[$"downloads/{Guid.NewGuid():N}-{download.SuggestedFilename}"];
        await download.SaveAsAsync(path);
        return path;
    }

    protected async Task<Image> Result() => Photos.Read(await Download("result"));

    protected async Task<Mask> SavedMask() => Photos.ReadMask(await Download("mask"));

    /// <summary>Checks that the saved pipeline makes the saved result on the command line, and returns its text.</summary>
    protected async Task<string> ShouldRepeat()
    {
        using var elsewhere = new TempFolder();
        await ZipFile.ExtractToDirectoryAsync(await Download("pipeline"), elsewhere.Root);
        elsewhere.Run("run").ShouldSucceed();
        Assert.Equal(File.ReadAllBytes(await Download("result")), File.ReadAllBytes(elsewhere["completed.png"]));
        return File.ReadAllText(elsewhere["pipeline.yaml"]);
    }

    /// <summary>Where pixels of the photo are on the screen.</summary>
    protected async Task<(float X, float Y)[]> OnScreen(params (int X, int Y)[] pixels)
    {
        // The photo is fitted to the easel in the frame after a change.
        float[] sheet = await Page.EvaluateAsync<float[]>("""
            async () => {
              await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
              const sheet = document.getElementById("sheet"), { x, y, width } = sheet.getBoundingClientRect();
              return [x, y, width / sheet.offsetWidth];
            }
            """);
        return [.. pixels.Select(at => (sheet[0] + sheet[2] * at.X, sheet[1] + sheet[2] * at.Y))];
    }

    /// <summary>Drags the mouse through pixels of the photo, and does not wait for what that starts.</summary>
    protected async Task Stroke(params (int X, int Y)[] pixels)
    {
        foreach (var (index, (x, y)) in (await OnScreen(pixels)).Index())
        {
            await Page.Mouse.MoveAsync(x, y);
            if (index == 0)
            {
                await Page.Mouse.DownAsync();
            }
        }

        await Page.Mouse.UpAsync();
    }

    protected async Task Drag(params (int X, int Y)[] pixels)
    {
        await Stroke(pixels);
        await Idle();
    }

    /// <summary>Paints over a square of a made-up photo.</summary>
    protected Task PaintOver(Rect square) => Drag(Around(square));

    protected static (int X, int Y)[] Around(Rect square)
    {
        Rect path = square.Grow(-2);
        return [(path.X, path.Y), (path.Right, path.Y), (path.Right, path.Bottom), (path.X, path.Bottom)];
    }

    private void FaultIf(bool isFault, string what)
    {
        if (isFault)
        {
            faults.Add(what);
        }
    }
}
