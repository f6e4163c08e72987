namespace Completion.Studio.Tests;

public sealed class FileTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task A_folder_is_stepped_through_and_its_other_shots_fill_holes()
    {
        Directory.CreateDirectory(Folder["roll"]);
        Photos.Skyline(Folder["roll/a.png"], 300, 170, Photos.Blemish);
        Folder.Write("roll/b.png", "no photo");
        Photos.Skyline(Folder["roll/c.png"], 330, 180);
        await Start("roll");
        await PaintOver(Photos.Blemish);
        await Expect(Caption).ToContainTextAsync("from c.png");

        await Press("Next photo");
        await Expect(Page.Locator(".notice.failure")).ToContainTextAsync("b.png");
        await Press("Next photo");
        await Expect(Page.Locator("#album")).ToHaveTextAsync("3 of 3");
        await Expect(Page.Locator("#after img")).ToHaveCountAsync(0);

        await Type("PageUp", "PageUp");
        await Press("Ways to save");
        await Page.GetByLabel("Format").SelectOptionAsync("jpg");
        await Page.Locator("#save-result").ClickAsync();
        await Idle();
        await Press("Ways to save");
        await Page.GetByLabel("Quality").SelectOptionAsync("65");
        await Page.Locator("#save-result").ClickAsync();
        await Idle();
        Assert.False(Photos.Read(Folder["roll/a-completed.jpg"]).HasRed(new Rect(118, 78, 4, 4)));
        Assert.True(new FileInfo(Folder["roll/a-completed-2.jpg"]).Length < 0.7 * new FileInfo(Folder["roll/a-completed.jpg"]).Length);
    }

    [Fact]
    public async Task A_reload_loses_nothing_and_the_browser_holds_no_cookie_to_send_to_other_ports()
    {
        await StartOn(Photos.Blemished(Folder["photo.png"], Photos.Upper, Photos.Lower));
        await PaintOver(Photos.Upper);
        await PaintOver(Photos.Lower);
        await Press("Alternative 4");
        Image before = await Result();

        await Page.ReloadAsync();
        await Expect(Caption).ToContainTextAsync("4 of");
        Assert.True(Photos.Differences(before, await Result()).IsEmpty);
        await Press("Undo");
        await Expect(Page.Locator("#after img")).ToHaveCountAsync(1);
        Assert.Empty(await Page.Context.CookiesAsync());
    }

    [Fact]
    public async Task Control_c_copies_the_result()
    {
        await StartOn(Photos.Blemished(Folder["photo.png"], Photos.Blemish));
        await Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await PaintOver(Photos.Blemish);
        await Type("Control+c");
        await Expect(Page.Locator(".notice")).ToContainTextAsync("Copied");
        File.WriteAllBytes(Folder["copied.png"], Convert.FromBase64String(await Page.EvaluateAsync<string>("""
            async () => {
              const [item] = await navigator.clipboard.read();
              const bytes = new Uint8Array(await (await item.getType("image/png")).arrayBuffer());
              return btoa([...bytes].map(code => String.fromCharCode(code)).join(""));
            }
            """)));
        Assert.Equal((await Result()).At(120, 80), Photos.Read(Folder["copied.png"]).At(120, 80)[..3]);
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
}
