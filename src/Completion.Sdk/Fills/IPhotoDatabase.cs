namespace Completion.Sdk;

/// <summary>A collection of photos that can be searched by their look. Safe to call from several threads.</summary>
public interface IPhotoDatabase : IFingerprinted
{
    /// <summary>The nearest scenes, nearest first. The photo itself and its copies are left out.</summary>
    IReadOnlyList<Scene> Search(SceneQuery query);

    /// <summary>
    /// Decodes a scene, upright. It may come shrunk to save time, but not below the given size.
    /// Throws a <see cref="BadInputException"/> if the file has gone or cannot be read.
    /// </summary>
    Image Load(Scene scene, int width, int height);
}

/// <summary>What to look for in a database.</summary>
/// <param name="Photo">The photo to match.</param>
/// <param name="Count">The most scenes to return.</param>
public sealed record SceneQuery(Image Photo, int Count)
{
    /// <summary>Pixels that should not count.</summary>
    public Mask? Hole { get; init; }

    /// <summary>Whether the hole already holds a guess. If not, it is smoothed over before the photo is described.</summary>
    public bool IsHoleFilled { get; init; }

    /// <summary>How much colour counts, where layout and texture count 1.</summary>
    public double ColorWeight { get; init; } = 0.5;

    /// <summary>
    /// Whether to put first, and beyond <see cref="Count"/>, the photos that were taken around the same time or place, or lie next
    /// to this one in its folder. A database that knows nothing of that may ignore it.
    /// </summary>
    public bool IncludesNearby { get; init; }
}

/// <summary>A photo that a search found.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Width">Its upright width.</param>
/// <param name="Height">Its upright height.</param>
/// <param name="Distance">How unlike the query it is: 0 for the same look, about 1 for an unrelated photo.</param>
public sealed record Scene(string Path, int Width, int Height, double Distance);
