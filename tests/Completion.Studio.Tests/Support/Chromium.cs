using Microsoft.Playwright;

namespace Completion.Studio.Tests.Support;

/// <summary>One Chromium for all the page's tests, or none where it is not installed; and a studio that they can share.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : IAsyncLifetime, ICollectionFixture<Chromium>
{
    private IPlaywright? driver;
    private RunningStudio? studio;

    public IBrowser? Browser { get; private set; }

    internal RunningStudio Studio => studio ??= new RunningStudio(Folder);

    private TempFolder Folder { get; } = new();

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
        studio?.Dispose();
        Folder.Dispose();
    }
}
