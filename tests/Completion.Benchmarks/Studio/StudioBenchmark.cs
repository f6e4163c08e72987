using System.Diagnostics;
using Microsoft.Playwright;

namespace Completion.Benchmarks.Studio;

/// <summary>Times the studio in Chromium: from lifting the brush, or pressing a key, to the frame with the picture.</summary>
internal sealed class StudioBenchmark(IPage page, Process server)
{
    private const int Spots = 30, Objects = 3, SpotWidth = 100, ObjectWidth = 800;

    /// <summary>Notes, for the last pointer or key, when the first draft and the first new layer of the photo have been drawn.</summary>
    private const string Stopwatch = """
        () => {
          let marks = {};
          const begin = event => window.marks = marks = { start: event.timeStamp };
          addEventListener("pointerup", begin, true);
          addEventListener("keydown", begin, true);
          const note = (name, own = marks) => requestAnimationFrame(() => setTimeout(() => own[name] ??= performance.now() - own.start));
          const [after, status] = ["after", "status"].map(id => document.getElementById(id));
          new MutationObserver(() => after.lastChild.decode().then(() => note("picture"))).observe(after, { childList: true });
          const noteDraft = () => status.textContent.includes("draft") && note("draft");
          new MutationObserver(noteDraft).observe(status, { childList: true, subtree: true });
        }
        """;

    /// <summary>The photo should be a camera's, of about 12 megapixels.</summary>
    public static async Task Run(string program, string photo)
    {
        var command = new ProcessStartInfo(program, ["studio", "--no-open", photo]) { RedirectStandardOutput = true };
        using Process server = Process.Start(command)!;
        try
        {
            string[] folders = Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator);
            string chromium = folders.Select(folder => Path.Join(folder, "chromium")).First(File.Exists);
            using IPlaywright driver = await Playwright.CreateAsync();
            await using IBrowser browser = await driver.Chromium.LaunchAsync(new() { ExecutablePath = chromium, Args = ["--disable-gpu"] });
            IPage page = await browser.NewPageAsync();
            page.SetDefaultTimeout(300_000);
            string address = (await server.StandardOutput.ReadLineAsync())!;
            await page.RunAndWaitForResponseAsync(() => page.GotoAsync(address), "**/api/warm-up*");
            await page.EvaluateAsync(Stopwatch);
            await new StudioBenchmark(page, server).Measure();
        }
        finally
        {
            // Asked to end, it removes its temporary folder.
            await Process.Start("sh", ["-c", $"kill {server.Id}"]).WaitForExitAsync();
        }
    }

    private static void Print(string what, IEnumerable<Timing> timings, Func<Timing, double> seconds)
    {
        double[] times = [.. timings.Select(seconds).Order()], work = [.. timings.Select(timing => timing.ServerSeconds).Order()];
        Console.WriteLine($"{what,-42}{times[times.Length / 2],8:F2}{times[^1],8:F2}{work[work.Length / 2],12:F2}");
    }

    private async Task Measure()
    {
        Console.WriteLine($"{"Seconds",-42}{"median",8}{"worst",8}{"server CPU",12}");
        List<Timing> spots = [], objects = [], spotChoices = [], objectChoices = [];
        for (int i = 0; i < Spots; i++)
        {
            // Each ten are spread alike over the photo, so that the first and the last ten can be compared.
            spots.Add(await Remove(0.1 + 0.2 * (i % 5) + 0.04 * (i / 10 - 1), i % 10 < 5 ? 0.35 : 0.75, SpotWidth));
            spotChoices.Add(await Time(() => page.Keyboard.PressAsync("ArrowRight")));
        }

        Print($"A spot of {SpotWidth} pixels", spots, timing => timing.Picture);
        Print("  the first ten of thirty", spots[..10], timing => timing.Picture);
        Print("  the last ten", spots[^10..], timing => timing.Picture);
        Print("  another alternative", spotChoices, timing => timing.Picture);
        PrintMemory($"{Spots} spots");
        for (int i = 0; i < Objects; i++)
        {
            objects.Add(await Remove(0.2 + 0.3 * i, 0.55, ObjectWidth));
            objectChoices.Add(await Time(() => page.Keyboard.PressAsync("ArrowRight")));
        }

        Print($"An object of {ObjectWidth} pixels, its draft", objects, timing => timing.Draft);
        Print("  in full", objects, timing => timing.Picture);
        Print("  another alternative", objectChoices, timing => timing.Picture);
        PrintMemory($"{Objects} objects more");
    }

    private void PrintMemory(string after) =>
        Console.WriteLine($"The server's peak memory after {after}: {server.PeakWorkingSet64 >> 20} MB");

    /// <summary>Clicks with a brush as wide as the thing, at a place given as shares of the photo's sides.</summary>
    private async Task<Timing> Remove(double across, double down, int width)
    {
        await page.Keyboard.PressAsync("Escape");
        ILocator sheet = page.Locator("#sheet");
        var box = (await sheet.BoundingBoxAsync())!;
        double scale = box.Width / await sheet.EvaluateAsync<double>("sheet => sheet.offsetWidth");
        await page.GetByLabel("Brush size").FillAsync($"{Math.Round(width * scale)}");
        await page.Mouse.MoveAsync((float)(box.X + across * box.Width), (float)(box.Y + down * box.Height));
        await page.Mouse.DownAsync();
        return await Time(() => page.Mouse.UpAsync());
    }

    private async Task<Timing> Time(Func<Task> act)
    {
        // A user looks before acting again, and the page uses that moment to fetch the alternatives.
        await Task.Delay(500);
        server.Refresh();
        TimeSpan before = server.TotalProcessorTime;
        await act();
        await page.WaitForFunctionAsync("() => marks.picture && document.body.ariaBusy === 'false'", null, new() { PollingInterval = 100 });
        double[] marks = await page.EvaluateAsync<double[]>("() => [marks.draft ?? marks.picture, marks.picture]");
        server.Refresh();
        return new Timing(marks[0] / 1000, marks[1] / 1000, (server.TotalProcessorTime - before).TotalSeconds);
    }

    private sealed record Timing(double Draft, double Picture, double ServerSeconds);
}
