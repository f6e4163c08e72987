using Completion.Engine.Loading;
using Completion.Engine.Running;
using Completion.Pipelines;

namespace Completion.Tests.Stages;

public class PassersByTests
{
    private static readonly Rect Left = new(70, 150, 24, 60), Right = new(290, 160, 22, 56);
    private static readonly float[] Blue = [0.3f, 0.5f, 0.8f];

    internal static Image Crowded { get; } = Image.From(Shots.Photo.WithThing(Left).WithThing(Right).Read(Shots.Photo.Frame), 8);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Those_in_the_photo_go_those_in_the_shots_stay_out_and_the_rest_is_untouched(int count)
    {
        Image[] shots =
        [
            Shots.Shifted(6, -4).WithThing(new Rect(170, 150, 24, 60)),
            Shots.Shifted(-8, 3).WithThing(new Rect(84, 150, 24, 60), "fields2"),
            Shots.Shifted(2, 7).WithThing(new Rect(280, 150, 24, 60), "fields2"),
        ];

        RunRecord run = Clear(Crowded, shots[..count]).Run();

        Assert.All([Left, Right], box => Assert.InRange(run.Photo().ErrorIn(box), 0, 3));
        Assert.True(run.Photo().Changes().Intersect(Boxes(Left.Grow(24), Right.Grow(24)).Invert()).IsEmpty);
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Whoever_poses_in_every_shot_stays_bit_for_bit_although_they_sway()
    {
        Rect poser = new(180, 120, 50, 130);
        Image[] shots = [.. new[] { -5, 3, 7 }.Select(sway => Shots.Photo.WithThing(poser.Shift(sway, 0)).WithNoise(1, sway))];

        Image result = Clear(Crowded.WithThing(poser), shots).Run().Photo();

        Assert.InRange(result.ErrorIn(Left), 0, 3);
        Assert.Equal(0, Make.LargestDifference(result.Read(poser.Grow(10)), Crowded.WithThing(poser).Read(poser.Grow(10))));
    }

    [Fact]
    public void A_cloud_stays()
    {
        Rect sky = new(0, 0, Shots.Width, 90);
        Raster SkyWith(float cloud) => new(Blue.Select(clear =>
            new Grid<float>(sky.Width, sky.Height, (x, y) => float.Lerp(clear, 1, Cloud(x - cloud, y - 40)))));
        Image Under(float cloud) => Shots.Photo.With(new Patch(sky, SkyWith(cloud), Boxes(sky))).WithNoise(1, (int)cloud);

        RunRecord run = Clear(Under(80), Under(200), Under(320)).Run();

        Assert.Equal(2, run.Stages[0].Findings.Measures["shots"]);
        Assert.True(run.Photo().Changes().IsEmpty);
    }

    [Fact]
    public void A_dab_takes_all_of_one_person_and_no_other()
    {
        Image result = Clear(Crowded, Shots.Shifted(6, -4)).Given("mask", Boxes(new Rect(80, 200, 3, 3))).Run().Photo();

        Assert.InRange(result.ErrorIn(Left), 0, 3);
        Assert.True(Left.Grow(24).Contains(result.Changes().Bounds));
    }

    [Fact]
    public void Someone_on_the_frame_leaves_no_sliver_where_the_shot_ends()
    {
        Rect edge = new(0, 170, 36, 70);

        var mask = (Mask)Clear(Shots.Photo.WithThing(edge), Shots.Shifted(10, 0)).Run().Slots["mask"];

        Assert.DoesNotContain(false, mask.Read(edge).Values);
    }

    [Fact]
    public void Someone_on_the_frame_goes_whole_although_the_only_shot_that_reaches_there_shows_them_too()
    {
        Rect edge = new(150, Shots.Height - 70, 36, 70);
        Image[] higher = [Shots.Shifted(3, -20), Shots.Shifted(-5, -22), Shots.Shifted(7, -21)];

        RunRecord run = Clear(Shots.Photo.WithMagenta(edge), [Shots.Shifted(12, 0).WithMagenta(edge.Shift(-12, 0)), .. higher]).Run();

        Assert.False(HasMagenta(run.Photo()));
    }

    [Fact]
    public void No_piece_is_taken_of_someone_who_stands_in_the_way_in_the_only_shot()
    {
        Rect person = new(150, 130, 40, 90);

        RunRecord run = Clear(Shots.Photo.WithPaint(person, 0, 1, 0), Shots.Shifted(6, -4).WithMagenta(new Rect(160, 190, 14, 70))).Run();

        Assert.InRange(run.Photo().ErrorIn(person with { Height = 12 }), 0, 5);
        Assert.False(HasMagenta(run.Photo()));
        Assert.NotEmpty(run.Warnings);
    }

    [Fact]
    public void Shoes_go_with_someone_whose_legs_do_not_show()
    {
        Image photo = Shots.Photo.WithMagenta(new Rect(150, 100, 26, 90)).WithMagenta(new Rect(158, 212, 7, 5));

        RunRecord run = Clear(photo, Shots.Shifted(6, -4)).Given("mask", Boxes(new Rect(160, 120, 3, 3))).Run();

        Assert.False(HasMagenta(run.Photo()));
    }

    [Fact]
    public void With_no_other_shot_of_the_place_it_says_how_to_take_one_and_changes_nothing()
    {
        var elsewhere = Image.From(Shots.Read("city8"), 8);
        PipelineDocument[] lacking = [Presets.Load("passers-by").Given("image", Crowded), Clear(Crowded, elsewhere)];

        Assert.All(lacking.Select(pipeline => pipeline.Run()), run =>
        {
            Assert.Equal(Crowded.Samples(), run.Photo().Samples());
            Assert.Contains("Take a few from the same spot", Assert.Single(run.Warnings), StringComparison.Ordinal);
        });
    }

    [Theory]
    [InlineData(1, 16)]
    [InlineData(4, 8)]
    public void A_grey_or_transparent_photo_takes_a_colour_shot(int channels, int depth)
    {
        Raster Convert(Raster rgb) => channels == 1 ? new(Colors.Luma(rgb)) : new([.. rgb.Planes, rgb[0].Map(_ => 1f)]);
        Image As(Image photo) => Image.From(Convert(photo.Read(photo.Frame)), depth);
        var white = new Raster(Left.Width, Left.Height, 3).Map(plane => plane.Map(_ => 1f));

        Image result = Clear(As(Shots.Photo.With(new Patch(Left, white, Boxes(Left)))), Shots.Shifted(6, -4)).Run().Photo();

        Assert.InRange(Make.LargestDifference(result.Read(Left), As(Shots.Photo).Read(Left)), 0, 0.15);
    }

    private static float Cloud(float x, float y) => MathF.Exp(-(x * x / 900 + y * y / 200));

    private static bool HasMagenta(Image photo)
    {
        Raster pixels = photo.Read(photo.Frame);
        return pixels[0].Values.Where((red, i) => Math.Min(red, pixels[2].Values[i]) - pixels[1].Values[i] > 0.5f).Any();
    }

    private static Mask Boxes(params Rect[] boxes) => new(Shots.Width, Shots.Height, boxes);

    private static PipelineDocument Clear(Image photo, params Image[] shots) =>
        Presets.Load("passers-by").Given("image", photo).Given("database", new MemoryDatabase(shots));
}
