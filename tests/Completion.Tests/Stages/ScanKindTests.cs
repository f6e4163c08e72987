using OpenCvSharp;
using static Completion.Tests.Support.Scans;
using Rect = Completion.Sdk.Rect;

namespace Completion.Tests.Stages;

/// <summary>`dust` on scans as they come, and on what looks like dust and is not.</summary>
public class ScanKindTests
{
    private static readonly string[] Lines =
        ["Dear Jill, it is 5 in the morning.", "Did Aunt Fifi visit in April, 1931?", "I think so; it's in the diary: p. 17."];

    private static readonly (int X, int Y)[] SensorSpots = [(80, 70), (200, 190), (470, 80), (560, 220), (110, 320), (480, 330)];

    [Theory]
    [InlineData(HersheyFonts.HersheyComplex, 0.5, 1)]
    [InlineData(HersheyFonts.HersheyTriplex, 1, 1)]
    [InlineData(HersheyFonts.HersheyScriptSimplex, 1, 2)]
    [InlineData(HersheyFonts.HersheySimplex, 2.2, 5)]
    public void Print_and_handwriting_keep_their_ink_on_a_spotless_page_and_under_a_dusty_photo(HersheyFonts font, double size, int weight)
    {
        Grid<bool> ink = Written(font, size, weight, top: 200);
        Raster page = WithGrain(Painted(Spotless.Map(plane => plane.Map(_ => 0.92f)), 0.12f, 1, (x, y) => ink[x, y]), 0.04f);
        var postcard = new Raster(page.Planes.Zip(WithDust(Spotless, 0).Planes, (paper, photo) =>
            new Grid<float>(Width, Height, (x, y) => y < 180 ? photo[x, y] : paper[x, y])));

        // Letters of over 60 pixels still lose a little.
        double most = size > 2 ? 0.02 : 0.01;
        Assert.InRange(ShareLost(ink, page, Cleaned(page)), 0, most);
        Assert.InRange(ShareLost(ink, postcard, Cleaned(postcard)), 0, most);
    }

    [Fact]
    public void Specks_beside_a_dark_edge_are_no_punctuation()
    {
        Raster wall = Painted(Sky(), 0.15f, 1, (x, _) => x > Width - 12);
        (int X, int Y)[] beside = [.. Enumerable.Range(0, 5).Select(i => (Width - 24, 30 + 75 * i + 3 * i * i))];
        Raster dusty = Painted(WithDust(wall, 0), 0, 0.8f, (x, y) => beside.Any(at => Math.Abs(x - at.X) + Math.Abs(y - at.Y) < 6));

        Assert.InRange(CountGone(beside, dusty, Cleaned(dusty), wall), 4, 5);
    }

    [Fact]
    public void A_cluster_of_hard_white_crumbs_goes()
    {
        Rect[] crumbs = [new(150, 150, 12, 9), new(158, 157, 7, 6), new(170, 146, 5, 6), new(174, 163, 7, 7), new(138, 161, 4, 4)];
        Raster dusty = WithDust(Spotless, 1).Map(plane =>
            new(Width, Height, (x, y) => crumbs.Any(crumb => crumb.Contains(x, y)) ? 1 : plane[x, y]));

        Raster cleaned = Cleaned(dusty);

        Assert.All(crumbs, crumb => Assert.InRange(Error(cleaned, Spotless, crumb), 0, Error(dusty, Spotless, crumb) / 10));
    }

    [Fact]
    public void A_negative_with_its_sprocket_holes_in_view_keeps_its_edge_print_and_loses_its_specks()
    {
        Grid<bool> words = Written(HersheyFonts.HersheySimplex, 0.55, 2, top: 0);
        static bool IsBarCode(int x, int y) => y is > 384 and < 396 && y % 6 < 4 && x % 7 < 4 && x / 7 * (y / 6) % 5 > 1;
        var print = new Grid<bool>(Width, Height, (x, y) => y < 24 ? words[x, y] : IsBarCode(x, y));
        bool IsFrame(int y) => y is > 110 and < 300;
        Raster film = Negative((x, y) => IsFrame(y) ? Spotless[1][x, y] : 0);
        film = Painted(film, 1, 1, (x, y) => x % 90 is > 25 and < 65 && y is (> 34 and < 84) or (> 322 and < 372));
        film = Painted(film, 0.15f, 0.8f, (x, y) => print[x, y]);
        Raster dusty = WithDust(film, 0);

        Raster cleaned = Cleaned(dusty);

        Assert.InRange(ShareLost(print, dusty, cleaned), 0, 0.02);
        Assert.Equal(12, CountGone(Specks.Where(speck => IsFrame(speck.Y)), dusty, cleaned, film));
    }

    [Fact]
    public void A_linear_negative_loses_its_specks()
    {
        static Raster Linear(Raster pixels) => pixels.Map(plane => plane.Map(value => 0.3f * MathF.Pow(value, 2.2f)));
        Raster film = Negative((x, y) => Spotless[1][x, y]), dusty = Linear(WithDust(film, 0));

        Assert.InRange(CountGone(Specks, dusty, Cleaned(dusty, 16), Linear(film)), 22, 24);
    }

    [Fact]
    public void A_town_at_night_keeps_its_lights_while_its_sky_loses_its_specks()
    {
        var random = new Random(3);
        var lights = Enumerable.Range(0, 60 * 14).Where(i => i % 60 % 12 < 9 && random.Next(3) == 0)
            .Select(i => (X: 20 + i % 60 * 10, Y: 250 + i / 60 * 10)).ToHashSet();
        Raster night = Of("samples/skyline.jpg", new Rect(200, 130, Width / 2, Height / 2)).Map(plane => plane.Map(value => 0.4f * value));
        night = Painted(night, 1, 0.85f, (x, y) => x % 10 < 3 && y % 10 < 3 && lights.Contains((x / 10 * 10, y / 10 * 10)));
        Raster dusty = WithDust(night, 1), cleaned = Cleaned(dusty);

        var clear = lights.Where(light => Specks.All(speck => double.Hypot(speck.X - light.X, speck.Y - light.Y) > 12));
        Assert.InRange(clear.Count(light => cleaned[1][light.X + 1, light.Y + 1] < 0.5f), 0, 5);
        Assert.Equal(12, CountGone(Specks[..12], dusty, cleaned, night));
    }

    [Fact]
    public void A_halftone_print_loses_its_specks_and_keeps_its_screen()
    {
        Grid<float> tones = Filters.Gaussian(Spotless[1], 3);
        bool IsInked(int x, int y) => 0.5 + 0.25 * (Math.Cos(0.74 * (x + y)) + Math.Cos(0.74 * (x - y))) > 0.45 + 0.45 * tones[x, y];
        Raster print = Painted(new Raster(tones.Map(_ => 0.9f)), 0.1f, 1, IsInked), dusty = WithDust(print, 0.05f, opacity: 1);

        Raster cleaned = Cleaned(dusty);

        var screen = new Grid<bool>(Width, Height, (x, y) => Specks.All(speck => double.Hypot(speck.X - x, speck.Y - y) > 12));
        Assert.InRange(CountGone(Specks, dusty, cleaned, print), 18, 24);
        Assert.InRange(ShareLost(screen, dusty, cleaned), 0, 0.0005);
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(1f)]
    public void A_thin_border_is_no_scratch(float grey)
    {
        var border = new Grid<bool>(Width, Height, (x, y) => x < 2 || y >= Height - 3);
        Raster dusty = Painted(WithDust(Spotless, grey), grey, 1, (x, y) => border[x, y]);

        Assert.InRange(ShareLost(border, dusty, Cleaned(dusty)), 0, 0.01);
    }

    [Theory]
    [InlineData(0, 24)]
    [InlineData(0, 3)]
    [InlineData(0, 60)]
    [InlineData(170, 20)]
    public void The_holder_is_no_damage_though_it_stops_infrared(int top, int rows)
    {
        bool IsHolder(int x, int y) => (x < 12 && top == 0) || (y >= top && y < top + rows);
        Raster dusty = Painted(WithDust(Spotless, 0), 0.01f, 1, IsHolder);
        Raster infrared = Painted(WithDust(new Raster(Spotless[0].Map(red => 0.8f + 0.1f * red)), 0), 0.01f, 1, IsHolder);

        Mask changed = Dust(WithInfrared(dusty, infrared)).Run().Photo().Changes();

        Assert.DoesNotContain(changed.Read(changed.Frame).Places(), place => IsHolder(place.X, place.Y));
        Assert.All(Specks[6..], speck => Assert.True(changed[speck.X, speck.Y]));
    }

    [Theory]
    [InlineData(6, 0.1f)]
    [InlineData(14, 0.2f)]
    public void Sensor_dust_is_divided_out_and_cloud_grain_a_bird_and_a_balloon_stay(int radius, float depth)
    {
        static bool IsWing(int span, int y) => span < 14 && Math.Abs(y + 0.5 * span) < 2.5 - span / 8.0;
        Raster sky = Painted(Sky(), 0.1f, 1, (x, y) => IsWing(Math.Abs(x - 320), y - 110));
        sky = Painted(sky, 0.45f, 1, (x, y) => double.Hypot(x - 330, y - 300) < 14);
        Raster dusty = Shaded(sky, radius, depth, SensorSpots);

        Raster cleaned = Cleaned(dusty, 16);

        Assert.InRange(Error(cleaned, sky), 0, Error(dusty, sky) / 50);
        Assert.InRange(Error(cleaned, sky, new Rect(290, 80, 70, 250)), 0, 1e-4);
    }

    [Fact]
    public void Most_faint_shadows_beside_deep_ones_are_divided_out_too()
    {
        (int X, int Y)[] faint = [.. SensorSpots.Select((spot, i) => (spot.X + 16 + 2 * i, spot.Y))];
        Raster sky = Sky(), dusty = Shaded(Shaded(sky, 7, 0.15f, SensorSpots), 7, 0.04f, faint);

        Assert.InRange(CountGone(faint, dusty, Cleaned(dusty, 16), sky), 4, 6);
    }

    private static Raster Sky() => WithGrain(new Raster(Width, Height, 3).Map(_ => new(Width, Height, (x, y) =>
        0.65f + 0.05f * MathF.Sin(x / 70f + MathF.Sin(y / 50f)))), 0.06f);

    private static Raster Shaded(Raster sky, int radius, float depth, params (int X, int Y)[] spots) =>
        sky.Map(plane => new(Width, Height, (x, y) => spots.Aggregate(plane[x, y], (light, spot) =>
            light * (1 - depth / (1 + MathF.Pow(float.Hypot(x - spot.X, y - spot.Y) / radius, 6))))));

    private static Raster Negative(Func<int, int, float> exposure) =>
        new(new[] { 0.8f, 0.52f, 0.38f }.Select(mask =>
            new Grid<float>(Width, Height, (x, y) => mask * MathF.Exp(-1.3f * exposure(x, y)))));

    /// <summary>The share of the marked pixels that changed by over a tenth of white.</summary>
    private static double ShareLost(Grid<bool> marks, Raster before, Raster after) =>
        marks.Places().Average(place => Math.Abs(before[0][place.X, place.Y] - after[0][place.X, place.Y]) > 0.1f ? 1 : 0);

    /// <summary>Hershey's fonts are none of those that the network saw.</summary>
    private static Grid<bool> Written(HersheyFonts font, double size, int weight, int top)
    {
        OpenCv.SkipIfMissing();
        using Mat page = new(Height, Width, MatType.CV_8UC1, Scalar.Black);
        for (int line = 0; line < 12; line++)
        {
            Cv2.PutText(page, Lines[line % Lines.Length], new(20, top + (int)(size * (30 + 40 * line))), font, size, Scalar.White, weight);
        }

        return new Grid<bool>(Width, Height, (x, y) => page.At<byte>(y, x) > 0);
    }
}
