namespace Completion.Studio.Tests;

public sealed class ChoosingTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Each_hole_has_its_own_choice_which_the_pipeline_repeats()
    {
        Rect[] squares = [Photos.Upper, Photos.Upper.Shift(180, 0), Photos.Blemish, Photos.Lower.Shift(-176, 0), Photos.Lower];
        await StartOn(Photos.Blemished(Folder["photo.png"], squares));
        await Press("Several strokes");
        foreach (Rect square in squares)
        {
            await PaintOver(square);
        }

        await Press("Remove it");
        Image best = await Result();
        await Press("Alternatives for hole 5");
        await Press("Alternative 3");
        ShouldDifferOnlyAround(Photos.Lower, best, await Result());
        Assert.Contains("picks: [1, 1, 1, 1, 3]", await ShouldRepeat(), StringComparison.Ordinal);

        best = await Result();
        await Press("Alternatives for hole 1");
        await Press("More");
        ShouldDifferOnlyAround(Photos.Upper, best, await Result());
    }

    [Fact]
    public async Task A_choice_sticks_to_no_later_hole_and_no_other_photo()
    {
        await StartOn(Photos.Blemished(Folder["photo.png"], Photos.Upper, Photos.Lower));
        await PaintOver(Photos.Upper);
        await Press("Alternative 5");
        await PaintOver(Photos.Lower);
        await Expect(Caption).ToContainTextAsync("1 of");

        await Press("Alternative 5");
        await Press("Stages");
        await Press("Keep and go on");
        await Expect(Page.Locator("#easel")).ToBeFocusedAsync();
        await PaintOver(Photos.Blemish);
        await Press("Run");
        await Expect(Caption).ToContainTextAsync("1 of");

        await Press("Alternative 5");
        await Open("Open…", Photos.Blemished(Folder["other.png"], Photos.Blemish));
        await PaintOver(Photos.Blemish);
        await Press("Run");
        await Expect(Caption).ToContainTextAsync("1 of");
    }

    [Fact]
    public async Task Looking_chooses_nothing_and_more_keeps_the_earlier_alternatives()
    {
        await StartOn(Photos.Blemished(Folder["photo.png"], Photos.Blemish));
        await PaintOver(Photos.Blemish);
        Image first = await Result();
        await Button("Alternative 2").HoverAsync();
        await Expect(Caption).ToHaveTextAsync("Alternative 2 of 6, copied from nearby");
        await Expect(Page.Locator("#after img")).ToHaveCountAsync(2);
        await Expect(Button("Alternative 1")).ToHaveAttributeAsync("aria-pressed", "true");

        await Press("More");
        await Expect(Caption).ToContainTextAsync("7 of 12");
        Assert.False(Photos.Differences(first, await Result()).IsEmpty);
        await Press("Earlier alternatives");
        Assert.True(Photos.Differences(first, await Result()).IsEmpty);

        await Press("Stages");
        await Page.Locator(".card[name=rank]").ClickAsync();
        await Page.Locator(".tile:has(+ .use[aria-pressed=false])").First.ClickAsync();
        await Expect(Page.Locator("#lightbox")).ToBeVisibleAsync();
        await Type("Escape");
        Assert.True(Photos.Differences(first, await Result()).IsEmpty);
        await Page.Locator(".use[aria-pressed=false]").First.ClickAsync();
        await Expect(Caption).ToContainTextAsync("2 of");
    }

    [Theory]
    [InlineData(1280, 720)]
    [InlineData(390, 844)]
    public async Task Neither_the_alternatives_nor_the_panel_cover_the_repaired_spot(int width, int height)
    {
        Screen = new() { Width = width, Height = height };
        await StartOn(Photos.Blemished(Folder["photo.png"], Photos.Lower));
        await PaintOver(Photos.Lower);
        await Expect(Button("Alternative 1")).ToBeInViewportAsync(new() { Ratio = 1 });
        await ShouldBeInSight(Photos.Lower);

        await Type("+", "s");
        await Page.Locator(".card[name=rank]").ClickAsync();
        await Expect(Page.Locator("#panel")).ToBeVisibleAsync();
        await ShouldBeInSight(Photos.Lower);
    }

    private static void ShouldDifferOnlyAround(Rect square, Image a, Image b)
    {
        Mask changed = Photos.Differences(a, b);
        Assert.True(!changed.IsEmpty && square.Grow(12).Contains(changed.Bounds), $"{changed.Bounds}");
    }

    private async Task ShouldBeInSight(Rect square) => await Page.WaitForFunctionAsync("""
        ([x, y, side]) => [[0, 0], [side, 0], [0, side], [side, side]].every(([right, down]) => {
          const sheet = document.getElementById("sheet"), box = sheet.getBoundingClientRect(), scale = box.width / sheet.offsetWidth;
          return document.elementFromPoint(box.x + scale * (x + right), box.y + scale * (y + down))?.id === "easel";
        })
        """, new[] { square.X, square.Y, square.Width });
}
