namespace Completion.Studio.Tests;

public sealed class PaintingTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Each_tool_marks_the_pixels_under_it_at_any_zoom()
    {
        await StartOn(Photos.Blemished(Folder["photo.png"]));
        await Press("Stages");
        await Press("Zoom in");
        await Press("Hand");
        await Drag((100, 100), (110, 95));
        await Type("m");
        await Drag((20, 30), (80, 70));
        Mask box = await SavedMask();
        Assert.Equal((new Rect(20, 30, 60, 40), 60 * 40), (box.Bounds, box.Count));

        await Press("Lasso");
        await Drag((120, 30), (200, 30), (120, 110));
        Assert.InRange((await SavedMask()).Count - box.Count, 80 * 80 / 2 - 80, 80 * 80 / 2 + 80);

        await Type("Control+z");
        await Press("Eraser");
        await Drag((50, 20), (50, 80));
        await Press("Invert the mask");
        Mask inverse = await SavedMask();
        Assert.True(!inverse[30, 50] && inverse[50, 50] && !inverse[70, 50] && inverse[130, 40]);

        await Open("Load a mask", Photos.Write(Folder["mask.png"], (x, y) => x < 10 && y < 20 ? [255, 255, 255] : [0, 0, 0]));
        Assert.Equal(new Mask(Photos.Width, Photos.Height, [new Rect(0, 0, 10, 20)]), await SavedMask());
    }

    [Fact]
    public async Task A_circle_marks_its_inside_but_an_arc_does_not_and_shift_click_draws_a_line()
    {
        static (int, int)[] Arc(int x, int degrees) => [.. Enumerable.Range(0, 1 + degrees / 30).Select(i =>
            (x + (int)(35 * Math.Cos(i * Math.PI / 6)), 50 + (int)(35 * Math.Sin(i * Math.PI / 6))))];

        await StartOn(Photos.Blemished(Folder["photo.png"]));
        await Press("Several strokes");
        await Drag(Arc(60, 330));
        await Drag(Arc(180, 210));
        await Drag((20, 140));
        await Page.Keyboard.DownAsync("Shift");
        await Drag((220, 140));
        await Page.Keyboard.UpAsync("Shift");
        Mask marked = await SavedMask();
        Assert.True(marked[60, 50] && !marked[180, 55] && marked[120, 140] && !marked[120, 120]);

        // The photo is shown at twice its size.
        await Expect(Page.Locator("#brush-pixels")).ToHaveTextAsync("19 px");
        await Type("1");
        await Expect(Page.Locator("#brush-pixels")).ToHaveTextAsync("38 px");
    }
}
