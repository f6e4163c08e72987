namespace Completion.Sdk;

/// <summary>
/// A step of a pipeline: a record with a <see cref="StageAttribute"/>. Its public <c>init</c> properties are its ports and
/// options, and their initial values the defaults. An option is a bool, int, double, string, enum or <see cref="Rect"/>,
/// a nullable one, or an <see cref="IReadOnlyList{T}"/> of them. Users write names in lower case with hyphens.
/// </summary>
public interface IStage
{
    /// <summary>Reads the ports, computes, and writes the ports. The writes land only if it returns.</summary>
    void Run(IStageContext run);

    /// <summary>Finds options that are each in range but do not go together. Called before any stage runs.</summary>
    IEnumerable<OptionProblem> Check() => [];
}

/// <summary>What is wrong with an option.</summary>
/// <param name="Property">The name of the property to change.</param>
/// <param name="Message">The cause and the cure.</param>
public sealed record OptionProblem(string Property, string Message);
