namespace Completion.Sdk;

/// <summary>Pictures that the report shows side by side.</summary>
/// <param name="Title">The heading.</param>
/// <param name="Pictures">Enumerated once, after the stage, and only if the run is inspected: a lazy sequence costs nothing.</param>
public sealed record Gallery(string Title, IEnumerable<Picture> Pictures)
{
    /// <summary>Whether the pictures are frames of one size, to be played as well as laid out.</summary>
    public bool IsAnimation { get; init; }

    /// <summary>Plain text shown under the heading.</summary>
    internal string? Explanation { get; init; }
}

/// <summary>A picture for the report.</summary>
/// <param name="Caption">Plain text shown under it.</param>
/// <param name="Pixels">What to show.</param>
public sealed record Picture(string Caption, Raster Pixels)
{
    /// <summary>Numbers listed under the caption.</summary>
    public IReadOnlyDictionary<string, double>? Figures { get; init; }

    /// <summary>The setting of this stage that makes this picture the result, such as <c>pick=2</c>.</summary>
    public string? Choice { get; init; }
}
