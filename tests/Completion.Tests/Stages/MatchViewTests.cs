using System.Numerics;
using Completion.Algorithms.Fills.Bursts;
using Completion.Algorithms.Fills.Views;
using Completion.Engine.Loading;
using Completion.Engine.Running;
using Completion.Pipelines;

namespace Completion.Tests.Stages;

public class MatchViewTests
{
    private static readonly Rect Thing = new(172, 108, 56, 64);
    private static readonly Image Photo = Shots.Photo.WithThing(Thing);

    [Theory]
    [InlineData("auto")]
    [InlineData("scene")]
    public void A_turned_and_darker_source_gives_what_was_there_and_changes_nothing_else(string preset)
    {
        Image turned = Shots.Take(point => new Vector2(point.Y + 20.3f, 270.6f - point.X), 280, 400);
        var source = Image.From(new Raster(turned.Read(turned.Frame).Planes.Select((plane, c) =>
            plane.Map(value => (0.6f + 0.1f * c) * MathF.Pow(value, 1.2f)))), 8);

        RunRecord run = Presets.Load(preset).Given(Photo, Shots.Hole).Given("source", source).Run();

        Assert.InRange(run.Photo().ErrorIn(Thing), 0, 5);
        Assert.Equal(Photo.Samples(), run.Photo().With(new Patch(Photo.Frame, Photo.Read(Photo.Frame), Shots.Hole)).Samples());
        Assert.Equal(("source", 1), run.Candidates().Select(candidate => (candidate.Origin, candidate.Certainty)).Single());
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void A_pick_past_a_proven_shot_takes_the_shot_with_a_warning()
    {
        PipelineDocument pipeline = Presets.Load("auto").Given(Photo, Shots.Hole).Given("source", Shots.Shifted(20.5f, 9));

        RunRecord run = pipeline.Set("rank.pick=2").Run();

        Assert.Equal(pipeline.Run().Photo().Samples(), run.Photo().Samples());
        Assert.Contains("`pick` is 2", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void What_is_under_the_mask_and_the_number_of_threads_do_not_change_the_fill() => Assert.Equal(
        From(Photo, Shots.Shifted(20.5f, 9)).Run(threads: 1).Photo().Samples(),
        From(Shots.Photo.WithThing(Thing, "snow1"), Shots.Shifted(20.5f, 9)).Run(threads: 3).Photo().Samples());

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void A_shot_that_still_shows_the_thing_is_refused_and_kept_from_align_unless_it_is_allowed(int parallax)
    {
        PipelineDocument pipeline = From(Photo, Shots.Shifted(20, 10).WithThing(Thing.Shift(parallax - 20, -10)));

        RunRecord refusing = (pipeline with { Until = "match-view" }).Run();
        RunRecord allowing = pipeline.Set("match-view.allow-same-subject=true").Run();

        Assert.Empty(refusing.Candidates());
        Assert.Contains("still there: 0.", Assert.Single(refusing.Warnings), StringComparison.Ordinal);
        Assert.Equal(1, Assert.Single(allowing.Candidates()).Certainty);
    }

    [Fact]
    public void A_fixed_thing_does_not_come_back_from_a_shot_in_which_someone_hides_part_of_it()
    {
        Image Shot(int right, int down) => Shots.Shifted(right, down).WithThing(Thing.Shift(-right, -down));
        PipelineDocument pipeline = From(Photo, Shot(20, 10), Shot(-15, 0), Shot(5, -12).WithMagenta(new Rect(155, 100, 44, 130)));

        RunRecord run = (pipeline with { Until = "match-view" }).Run();

        Assert.Empty(run.Candidates());
    }

    [Fact]
    public void A_thing_that_has_moved_but_not_left_the_hole_is_not_brought_back()
    {
        Rect moved = Thing.Shift(50, 0);

        Image result = From(Photo, Shots.Shifted(20, 10).WithThing(moved.Shift(-20, -10))).Run().Photo();

        Rect stillHidden = new(224, 125, 16, 30);
        Assert.InRange(result.ErrorIn(new Rect(174, 120, 20, 40)), 0, 3);
        Assert.InRange(Make.LargestDifference(result.Read(stillHidden), Shots.Photo.WithThing(moved).Read(stillHidden)), 0.3, 1);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void Passers_by_in_the_other_shots_are_left_out(int count)
    {
        Image[] shots =
        [
            Shots.Shifted(20, 10).WithThing(new Rect(150, 105, 22, 50), "fields2"),
            Shots.Shifted(-15, 0).WithThing(new Rect(228, 115, 22, 50), "fields2"),
            Shots.Shifted(5, -12).WithThing(new Rect(180, 160, 30, 24), "fields2"),
        ];

        RunRecord run = From(Photo, shots[..count]).Run();

        Assert.InRange(run.Photo().ErrorIn(Shots.Hole.Bounds), 0, 1.5);
        Assert.Contains(" and ", Assert.Single(run.Candidates()).Origin, StringComparison.Ordinal);
    }

    [Fact]
    public void A_loose_mask_neither_refuses_a_good_shot_nor_brings_its_people_in()
    {
        Rect band = new(0, 90, Shots.Width, 100), person = new(80, 115, 22, 50);
        Image[] shots =
        [
            Shots.Shifted(6, 4).WithThing(new Rect(200, 110, 22, 50), "fields2"),
            Shots.Shifted(-5, 0).WithThing(new Rect(300, 115, 22, 50), "fields2"),
        ];

        RunRecord run = From(Shots.Photo.WithThing(person), shots).Given("mask", Make.Boxes(Shots.Width, Shots.Height, band)).Run();

        Assert.All([person, new(206, 114, 22, 50), new(295, 115, 22, 50), band], box => Assert.InRange(run.Photo().ErrorIn(box), 0, 3));
        Assert.Matches(@"hole at 0,90,400,100: \d+% from [01], \d+% from [01]", Notes(run));
        Assert.Empty(run.Warnings);
    }

    [Fact]
    public void Where_every_shot_is_blocked_it_fills_from_the_photo_and_says_where()
    {
        Rect band = new(100, 60, 220, 170), blocked = new(250, 110, 30, 60);
        Image WithBlocker(float red, float green) => Shots.Photo.WithNoise(1, (int)red)
            .With(new Patch(Photo.Frame, new Raster(Flat(red), Flat(green), Flat(0)), Make.Boxes(Shots.Width, Shots.Height, blocked)));

        RunRecord run = From(Shots.Photo.WithThing(new Rect(130, 110, 30, 60)), WithBlocker(1, 0), WithBlocker(0, 1))
            .Given("mask", Make.Boxes(Shots.Width, Shots.Height, band)).Run();

        Assert.InRange(run.Photo().ErrorIn(blocked), 0, 50);
        Assert.Matches(@"clear view at 2[45]\d,1[01]\d,", Assert.Single(run.Warnings));
    }

    [Fact]
    public void Of_a_long_burst_the_shots_that_differ_are_weighed()
    {
        Rect blocked = new(185, 115, 24, 50);
        Image[] alike = [.. Enumerable.Range(0, 8).Select(i => Shots.Photo.WithThing(blocked, "fields2").WithNoise(1, i))];
        Shot ShotOf(Image image) => new("", null, image.Frame, Match, image, () => image);
        Shot[] shots = [.. alike.Append(Shots.Photo.WithNoise(1, 8)).Append(Shots.Photo.WithNoise(1, 9)).Select(ShotOf)];

        IReadOnlyList<Shot> chosen = ShotChoice.Among(Photo, Shots.Hole, shots);

        Assert.Equal(8, chosen.Count);
        Assert.Subset(chosen.ToHashSet(), shots[8..].ToHashSet());
    }

    [Fact]
    public void Every_one_of_many_holes_is_filled_from_the_shot()
    {
        Rect[] holes = [.. Enumerable.Range(0, 24).Select(i => new Rect(32 + i % 6 * 64, 32 + i / 6 * 64, 10, 10))];
        Mask mask = Make.Boxes(Shots.Width, Shots.Height, holes);
        Image spotted = Shots.Photo.With(new Patch(Photo.Frame, new Raster(Flat(1), Flat(0), Flat(1)), mask));

        RunRecord run = Presets.Load("auto").Given(spotted, mask).Given("source", Shots.Shifted(6.5f, -4)).Run();

        Assert.Equal(holes.Select(_ => "source"), run.Candidates().Select(candidate => candidate.Origin));
        Assert.InRange(holes.Average(hole => run.Photo().ErrorIn(hole)), 0, 4);
    }

    [Fact]
    public void A_resized_copy_of_the_photos_own_original_is_no_second_shot()
    {
        var larger = Image.From(Shots.Photo.Read(Photo.Frame).Resize(2 * Shots.Width, 2 * Shots.Height), 8);

        RunRecord run = (From(Photo, larger) with { Until = "match-view" }).Run();

        Assert.DoesNotContain(run.Candidates(), candidate => candidate.State == CandidateState.Finished);
    }

    [Fact]
    public void What_no_shot_shows_is_filled_from_the_photo()
    {
        Image magenta = Photo.With(new Patch(Photo.Frame, new Raster(Flat(1), Flat(0), Flat(1)), Shots.Hole));

        RunRecord run = From(magenta, Shots.Take(point => point, width: 205)).Run();

        Raster rest = run.Photo().Read(new Rect(208, 120, 28, 40));
        Assert.InRange(run.Photo().ErrorIn(new Rect(170, 120, 30, 40)), 0, 2);
        Assert.InRange(rest[1].Values.Average() - rest[0].Values.Average(), -0.1, 0.3);
        Assert.Contains("photo itself", Notes(run), StringComparison.Ordinal);
    }

    [Fact]
    public void A_margin_on_the_frame_is_filled()
    {
        Rect margin = new(340, 0, 60, Shots.Height);
        Mask mask = Make.Boxes(Shots.Width, Shots.Height, margin);
        Image cropped = Shots.Photo.With(new Patch(Photo.Frame, new Raster(Shots.Width, Shots.Height, 3), mask));

        Image result = Presets.Load("auto").Given(cropped, mask).Given("source", Shots.Shifted(90.4f, 0)).Run().Photo();

        Assert.InRange(result.ErrorIn(margin), 0, 5);
    }

    [Fact]
    public void The_same_poster_in_another_place_is_no_proof()
    {
        Rect poster = new(0, 0, 110, 280);
        var other = Image.From(Shots.Read("city8").Crop(Photo.Frame.Shift(150, 80)), 8);
        Image source = other.With(new Patch(poster, Photo.Read(poster), Make.Boxes(Shots.Width, Shots.Height, poster)));

        RunRecord run = InMemory.Stages("match-view").Given(Photo, Shots.Hole).Given("source", source).Run();

        Assert.Empty(run.Candidates());
        Assert.Contains("does not show the place", Assert.Single(run.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Repeating_windows_are_no_proof()
    {
        Raster window = Shots.Photo.Read(new Rect(300, 120, 40, 35));
        Image Facade(int seed) => Image.From(window.Map(plane =>
            new Grid<float>(Shots.Width, Shots.Height, (x, y) => plane[(x + seed) % 40, y % 35])), 8).WithNoise(2, seed);

        RunRecord run = InMemory.Stages("match-view").Given(Facade(1).WithThing(Thing), Shots.Hole).Given("source", Facade(9)).Run();

        Assert.Empty(run.Candidates());
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(3, 0)]
    public void The_fill_gets_the_photos_grain(double inPhoto, double inShot)
    {
        Rect sky = new(40, 20, 60, 30);
        var grey = new Raster(Flat(0.6f), Flat(0.6f), Flat(0.6f));
        Image calm = Shots.Photo.With(new Patch(grey.Frame, grey, Make.Boxes(Shots.Width, Shots.Height, new Rect(0, 0, 130, 90))));
        Mask mask = Make.Boxes(Shots.Width, Shots.Height, sky);

        Image result = Presets.Load("auto").Given(calm.WithNoise(inPhoto, 1).WithThing(sky), mask)
            .Given("source", calm.WithNoise(inShot, 2)).Run().Photo();

        Grid<float> green = result.Read(sky)[1];
        double grain = 255 * Math.Sqrt(green.Values.Zip(Filters.Box(green, 3).Values, (a, b) => Math.Pow(a - b, 2)).Average());
        Assert.InRange(grain, 0.7 * inPhoto, inPhoto + 1.2);
    }

    [Theory]
    [InlineData(1, 8, 1, 2)]
    [InlineData(2, 16, 7, 90)]
    [InlineData(4, 16, 300, 2)]
    [InlineData(1, 16, 200, 160)]
    [InlineData(4, 8, 200, 160)]
    public void Any_photo_takes_any_source(int channels, int depth, int width, int height)
    {
        Raster part = Shots.Photo.Read(new Rect(60, 60, width, height));
        Grid<float>[] planes = [.. part.Planes.Take(channels < 3 ? 1 : 3), part[0].Map(_ => 1f)];
        var photo = Image.From(new Raster(planes[..channels]), depth);
        Mask mask = Make.Boxes(width, height, new Rect(width / 2, height / 2, 1 + width / 5, 1 + height / 5));

        RunRecord run = InMemory.Stages("{use: match-view, allow-same-subject: true}")
            .Given(photo, mask).Given("source", Shots.Photo).Run();

        Assert.Equal(height > 100 ? 1 : 0, run.Candidates().Count);
        Assert.All(run.Candidates(), fill => Assert.Equal(channels, fill.Patch!.Pixels.Channels));
    }

    private static ViewMatch Match => field ??= new ViewMatcher(Photo, Shots.Hole).Match(Shots.Photo)!;

    private static string Notes(RunRecord run) => string.Concat(run.Stages.SelectMany(stage => stage.Findings.Notes));

    private static Grid<float> Flat(float value) => new(Shots.Width, Shots.Height, (_, _) => value);

    private static PipelineDocument From(Image photo, params Image[] shots) =>
        Presets.Load("auto").Given(photo, Shots.Hole).Given("database", new MemoryDatabase(shots));
}
