namespace Completion.Sdk;

/// <summary>Marks a stage, so that the program finds it.</summary>
/// <param name="name">What users write after <c>use:</c>, in lower case with hyphens.</param>
/// <param name="summary">One sentence on what it does.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StageAttribute(string name, string summary) : Attribute
{
    /// <summary>What users write after <c>use:</c>.</summary>
    public string Name => name;

    /// <summary>One sentence on what it does.</summary>
    public string Summary => summary;

    /// <summary>Raise it whenever the same inputs give another result, so that cached results are dropped.</summary>
    public int Version { get; init; } = 1;
}

/// <summary>Says what a port holds, or what turning an option does.</summary>
/// <param name="text">A sentence or two for users.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class DocAttribute(string text) : Attribute
{
    /// <summary>A sentence or two for users.</summary>
    public string Text => text;
}

/// <summary>The values that a number, or each number of a list, may take. Both ends are allowed.</summary>
/// <param name="minimum">The least value.</param>
/// <param name="maximum">The greatest value.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class RangeAttribute(double minimum, double maximum) : Attribute
{
    /// <summary>The least value.</summary>
    public double Minimum => minimum;

    /// <summary>The greatest value.</summary>
    public double Maximum => maximum;
}

/// <summary>Marks a port or an option that is in use only while another option has a certain value.</summary>
/// <param name="property">The other option's property name.</param>
/// <param name="value">Its value.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class OnlyWhenAttribute(string property, object value) : Attribute
{
    /// <summary>The other option's property name.</summary>
    public string Property => property;

    /// <summary>Its value.</summary>
    public object Value => value;
}
