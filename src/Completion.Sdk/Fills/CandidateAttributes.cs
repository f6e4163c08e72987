namespace Completion.Sdk;

/// <summary>
/// On a port that reads candidates: the states that the stage works on. It passes the others on. With
/// <see cref="GivesAttribute"/>, this lets the program tell before a run which stage a pipeline lacks.
/// </summary>
/// <param name="states">The states that it works on.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class TakesAttribute(params CandidateState[] states) : Attribute
{
    /// <summary>The states that it works on.</summary>
    public IReadOnlyList<CandidateState> States => states;

    /// <summary>Whether it pastes the best of them into the photo, and drops the candidates in other states.</summary>
    public bool Pastes { get; init; }
}

/// <summary>On a port that writes candidates: the states that those which the stage offers or works on may be left in.</summary>
/// <param name="states">The states that they may be left in.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class GivesAttribute(params CandidateState[] states) : Attribute
{
    /// <summary>The states that they may be left in.</summary>
    public IReadOnlyList<CandidateState> States => states;
}
