namespace Completion.Sdk;

/// <summary>Explains a figure that a stage measures, lists under a picture, or gives a candidate as a cost. The report prints it.</summary>
/// <param name="name">The figure's name.</param>
/// <param name="meaning">A sentence for users: what it measures, in what unit, and which way is better.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class FigureAttribute(string name, string meaning) : Attribute
{
    /// <summary>The figure's name.</summary>
    public string Name => name;

    /// <summary>A sentence for users.</summary>
    public string Meaning => meaning;
}
