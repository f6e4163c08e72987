using Completion.Pipelines;

namespace Completion.Tests.Stages;

public class CloneTests
{
    private static readonly Image Photo = Make.Photo(60, 50, 1), Source = Make.Photo(30, 20, 2);

    [Theory]
    [InlineData(5, 7, false)]
    [InlineData(-10, -6, false)]
    [InlineData(45, 38, true)]
    public void Without_blending_the_masked_pixels_are_pasted_and_the_overhang_clipped(int left, int top, bool isMirrored)
    {
        var chosen = new Mask(Make.Disc(30, 20, 17, 9, 8));
        Grid<float> ours = Photo.Read(Photo.Frame)[1], theirs = Source.Read(Source.Frame)[1];
        int Column(int x) => isMirrored ? 29 - (x - left) : x - left;
        var expected = new Grid<float>(60, 50, (x, y) => chosen[Column(x), y - top] ? theirs[Column(x), y - top] : ours[x, y]);

        Image pasted = InMemory.Stages($"{{use: place, x: {left}, y: {top}, mirror: {isMirrored}}}", "rank")
            .Given("image", Photo).Given("source", Source).Given("source-mask", chosen).Run().Photo();

        Assert.Equal(expected.Values, pasted.Read(Photo.Frame)[1].Values);
    }

    [Fact]
    public void Scale_enlarges_from_the_top_left_corner()
    {
        var black = Image.From(new Raster(10, 8, 3), 8);

        Image pasted = InMemory.Stages("{use: place, x: 4, y: 3, scale: 2.5}", "rank").Given("image", Photo)
            .Given("source", black).Run().Photo();

        Assert.Equal(Make.Boxes(60, 50, new Rect(4, 3, 25, 20)), pasted.Changes());
    }

    [Fact]
    public void Blending_removes_a_constant_difference()
    {
        var darker = Image.From(Photo.Read(new(10, 5, 40, 30)).Map(plane => plane.Map(value => value - 10 / 255f)), 8);

        Image cloned = Presets.Load("clone").Set("place.x=10", "place.y=5")
            .Given("image", Photo).Given("source", darker).Given("source-mask", new Mask(Make.Disc(40, 30, 20, 15, 12))).Run().Photo();

        Assert.Equal(Photo.Samples(), cloned.Samples());
    }

    [Fact]
    public void A_source_that_misses_the_photo_is_an_error() =>
        Assert.Throws<BadInputException>(() => Presets.Load("clone").Set("place.x=60").Given("image", Photo).Given("source", Source).Run());
}
