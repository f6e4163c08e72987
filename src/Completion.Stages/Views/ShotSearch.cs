using Completion.Algorithms.Fills.Bursts;
using Completion.Algorithms.Fills.Views;

namespace Completion.Stages.Views;

/// <summary>Goes through photos for other shots of the photo's place: thumbnails first, and larger copies of those that pass.</summary>
internal sealed class ShotSearch(Image photo, Mask mask, IStageContext run)
{
    private const int Batch = 16;

    /// <summary>Decoding is most of the work. This allows all 200 scenes of a library of small photos, or 66 from a phone.</summary>
    private const long MostPixelsScreened = 800_000_000;

    /// <summary>A time-lapse's thousand frames tell no more than the nearest of them.</summary>
    private const int MostMatched = 48;

    /// <summary>So few photos, given to clear a place with, are likely its burst, and screening would only add work.</summary>
    private const int MostUnscreened = 8;

    private readonly ViewMatcher matcher = new(photo, mask);

    /// <summary>Null if it does not show the place.</summary>
    public Shot? Match(string name, Image source) => matcher.Match(source) is { } match
        ? new Shot(name, null, source.Frame, match, source, () => run.ToColorSpaceOf(photo, source))
        : null;

    /// <summary>The search ends with the first batch that adds no shot, once every hole lies in one.</summary>
    /// <param name="database">Where the scenes are.</param>
    /// <param name="scenes">The likeliest first.</param>
    /// <param name="known">A shot that was found otherwise. It comes first in the result.</param>
    public List<Shot> Search(IPhotoDatabase? database, IReadOnlyList<Scene> scenes, Shot? known)
    {
        List<Shot> shots = known is null ? [] : [known];
        bool isBurst = mask.IsEmpty && scenes.Count <= MostUnscreened;
        var (pixels, done) = (0L, 0);
        bool IsAffordable(Scene scene) => database is not null && (pixels += (long)scene.Width * scene.Height) < MostPixelsScreened;
        foreach (Scene[] batch in scenes.TakeWhile(IsAffordable).Chunk(Batch))
        {
            Shot[] found = [.. Cores.Map(batch, scene => Match(database!, scene, isBurst)).OfType<Shot>()];
            shots.AddRange(found);
            run.Progress((done += batch.Length) / (double)scenes.Count);
            bool IsShown(Mask hole) => shots.Exists(shot => shot.Reaches(hole.Bounds));
            if (shots.Count >= MostMatched || (found.Length == 0 && shots.Count > 0 && Holes.Split(mask).All(IsShown)))
            {
                break;
            }
        }

        return shots;
    }

    private Shot? Match(IPhotoDatabase database, Scene scene, bool isBurst)
    {
        var frame = new Rect(0, 0, scene.Width, scene.Height);
        Image Load(int side)
        {
            var (width, height) = Resample.Within(frame, side);
            return database.Load(scene, width, height);
        }

        try
        {
            if (Load(ViewMatcher.ScreeningSide) is var thumbnail && (isBurst || matcher.MayShowSamePlace(thumbnail))
                && matcher.Match(Load(ViewMatcher.MatchingSide), frame) is { } match)
            {
                Image Whole() => run.ToColorSpaceOf(photo, Load(int.MaxValue));
                var shot = new Shot(Path.GetFileName(scene.Path), scene, frame, match, thumbnail, Whole);
                return shot.IsResizedCopyOf(photo) ? null : shot;
            }
        }
        catch (BadInputException)
        {
            // The scene goes on to `align`, which warns of it.
        }

        return null;
    }
}
