using Microsoft.Playwright;

namespace Completion.Studio.Tests;

public sealed class PaintingTests(Chromium chromium) : PageTest(chromium)
{
    [Fact]
    public async Task Each_tool_marks_the_pixels_under_it_at_any_zoom()
    {
        await Start(Photos.Blemished(Folder["photo.png"]));
        await Press("Zoom in");
        await Press("Hand");
        await Drag((100, 100), (110, 95));
        await Page.Keyboard.PressAsync("m");
        await Drag((20, 30), (80, 70));
        Mask box = await SavedMask();
        Assert.Equal((new Rect(20, 30, 60, 40), 60 * 40), (box.Bounds, box.Count));

        await Press("Lasso");
        await Drag((120, 30), (200, 30), (120, 110));
        Assert.InRange((await SavedMask()).Count - box.Count, 80 * 80 / 2 - 80, 80 * 80 / 2 + 80);

        await Page.Keyboard.PressAsync("Control+z");
        Assert.Equal(box, await SavedMask());

        await Press("Eraser");
        await Drag((50, 20), (50, 80));
        Mask cut = await SavedMask();
        Assert.True(cut[30, 50] && !cut[50, 50] && cut[70, 50]);

        await Press("Invert the mask");
        Mask inverse = await SavedMask();
        Assert.True(!inverse[30, 50] && inverse[50, 50] && inverse[0, 0]);
    }

    [Fact]
    public async Task A_mask_is_loaded_and_painted_on_by_finger_and_by_keyboard()
    {
        await Start(Photos.Blemished(Folder["photo.png"]));
        await Open("Load a mask", Photos.Write(Folder["mask.png"], (x, y) => x < 10 && y < 20 ? [255, 255, 255] : [0, 0, 0]));
        await Expect(Button("Clear the mask")).ToBeEnabledAsync();
        var (x, y) = (await OnScreen((200, 140)))[0];
        await Page.Touchscreen.TapAsync(x, y);
        Mask tapped = await SavedMask();
        Assert.True(tapped[9, 19] && !tapped[10, 19] && !tapped[9, 20] && tapped[200, 140]);

        await Press("Clear the mask");
        ILocator easel = Page.Locator("#easel");
        foreach (string key in new[] { "m", "Enter", "ArrowRight", "ArrowRight", "ArrowDown", "Enter" })
        {
            await easel.PressAsync(key);
        }

        // A key moves 12 pixels of the screen, where the photo is twice its size.
        Rect typed = (await SavedMask()).Bounds;
        Assert.Equal((12, 6), (typed.Width, typed.Height));
    }

    private async Task<Mask> SavedMask() => Photos.ReadMask(await Save("mask"));
}
