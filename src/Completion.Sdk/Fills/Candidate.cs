using System.Collections.ObjectModel;

namespace Completion.Sdk;

/// <summary>How far a candidate has come.</summary>
public enum CandidateState
{
    /// <summary>It names a scene, and has no pixels yet.</summary>
    Found,

    /// <summary>It has a source's pixels in place, not yet blended.</summary>
    Placed,

    /// <summary>Its patch is ready to paste.</summary>
    Finished,
}

/// <summary>Where a source lies in the photo.</summary>
/// <param name="X">The column where the source's left edge lands.</param>
/// <param name="Y">The row where its top edge lands.</param>
/// <param name="Scale">Photo pixels for one of the source's.</param>
/// <param name="IsMirrored">Whether it is flipped left to right within its own rectangle.</param>
public readonly record struct Placement(double X, double Y, double Scale, bool IsMirrored);

/// <summary>A possible fill for one hole.</summary>
/// <param name="Hole">The pixels that it must replace. Candidates with equal holes compete.</param>
/// <param name="Origin">Where it came from, for people: a method, or a file's name.</param>
/// <param name="State">How far it has come.</param>
public sealed record Candidate(Mask Hole, string Origin, CandidateState State)
{
    /// <summary>The database photo that it comes from, if any.</summary>
    public Scene? Scene { get; init; }

    /// <summary>Where its source lies, if it has one.</summary>
    public Placement? Placement { get; init; }

    /// <summary>The window around the hole, and the region to paste, which holds the hole. Null while only found.</summary>
    public Patch? Patch { get; init; }

    /// <summary>What the stages so far hold against it, by name. Lower is better.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>This candidate with a cost added or replaced.</summary>
    public Candidate WithCost(string name, double cost) => this with { Costs = new Dictionary<string, double>(Costs) { [name] = cost } };
}
