using Microsoft.Playwright;

namespace Completion.Studio.Tests.Support;

/// <summary>One Chromium for all the tests of a class, or none where it is not installed.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private IPlaywright? driver;

    public IBrowser? Browser { get; private set; }

    public async ValueTask InitializeAsync()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (folders.Select(folder => Path.Join(folder, "chromium")).FirstOrDefault(File.Exists) is { } program)
        {
            driver = await Playwright.CreateAsync();
            Browser = await driver.Chromium.LaunchAsync(
                new() { ExecutablePath = program, Args = ["--disable-gpu", "--disable-quic"] });
            SetDefaultExpectTimeout(PageTest.Patience);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (Browser?.CloseAsync() ?? Task.CompletedTask);
        driver?.Dispose();
    }
}

/// <summary>Drives the page as a user does. A script's error, or a request to another address, fails the test.</summary>
[Collection(nameof(PageTest))]
public abstract class PageTest(Chromium chromium) : IClassFixture<Chromium>, IAsyncDisposable
{
    public const int Patience = 90_000;

    private readonly List<string> faults = [];
    private RunningStudio? studio;

    private protected TempFolder Folder { get; } = new();

    protected IPage Page { get; private set; } = null!;

    public async ValueTask DisposeAsync()
    {
        await (Page?.Context.CloseAsync() ?? Task.CompletedTask);
        studio?.Dispose();
        Folder.Dispose();
        GC.SuppressFinalize(this);
        Assert.Empty(faults);
    }

    protected async Task Start(params string[] arguments)
    {
        Assert.SkipWhen(chromium.Browser is null, "There is no `chromium` on the PATH.");
        studio = new RunningStudio(Folder, arguments);
        Page = await chromium.Browser!.NewPageAsync(new() { HasTouch = true });
        Page.SetDefaultTimeout(Patience);
        Page.PageError += (_, error) => faults.Add(error);
        Page.Console += (_, line) => FaultIf(line.Text.Contains("Content Security Policy", StringComparison.Ordinal), line.Text);
        Page.Request += (_, request) => FaultIf(!request.Url.Contains(studio.Address.Authority, StringComparison.Ordinal), request.Url);
        await Page.GotoAsync(studio.Address.ToString());
    }

    protected ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    protected Task Press(string name) => Button(name).ClickAsync();

    protected Task Select(string stage) => Page.Locator($".card[name='{stage}'][aria-pressed=false]").ClickAsync();

    /// <summary>Presses a button that opens a list, and picks from it.</summary>
    protected async Task Choose(ILocator button, string name)
    {
        await button.ClickAsync();
        await Page.Locator($"#chooser button[name='{name}']").ClickAsync();
    }

    protected Task ChoosePreset(string name) => Choose(Page.Locator("#preset"), name);

    protected async Task SetOption(string name, string text)
    {
        await Press("Options");
        await Page.GetByLabel(name, new() { Exact = true }).FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
    }

    protected async Task Open(string button, string path) =>
        await (await Page.RunAndWaitForFileChooserAsync(() => Press(button))).SetFilesAsync(path);

    /// <summary>This button shows only beside a result that is up to date.</summary>
    protected Task ResultShows() => Expect(Button("Keep and go on")).ToBeVisibleAsync();

    protected async Task<string> Save(string what)
    {
        await Press("Save…");
        IDownload download = await Page.RunAndWaitForDownloadAsync(() => Page.Locator($"#save-{what}").ClickAsync());
        string path = Folder[$"{Guid.NewGuid():N}-{download.SuggestedFilename}"];
        await download.SaveAsAsync(path);
        return path;
    }

    /// <summary>Where pixels of a made-up photo are on the screen.</summary>
    protected async Task<(float X, float Y)[]> OnScreen(params (int X, int Y)[] pixels)
    {
        // The photo is fitted to the easel in the frame after a change.
        await Expect(Page.Locator("#before img")).ToBeVisibleAsync();
        await Page.EvaluateAsync("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))");
        var box = (await Page.Locator("#sheet").BoundingBoxAsync())!;
        return [.. pixels.Select(at => (box.X + box.Width * at.X / Photos.Width, box.Y + box.Height * at.Y / Photos.Height))];
    }

    protected async Task Drag(params (int X, int Y)[] pixels)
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

    private void FaultIf(bool isFault, string what)
    {
        if (isFault)
        {
            faults.Add(what);
        }
    }
}
