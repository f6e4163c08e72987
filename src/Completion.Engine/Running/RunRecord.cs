using Completion.Engine.Planning;

namespace Completion.Engine.Running;

/// <summary>What a stage said, beside what it wrote.</summary>
internal sealed class Findings
{
    public List<string> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    public OrderedDictionary<string, double> Measures { get; } = [];

    public List<Curve> Curves { get; } = [];

    /// <summary>Its pictures, once they are in the work folder.</summary>
    public List<SavedGallery> Galleries { get; } = [];
}

internal sealed record SavedGallery(string Title, IReadOnlyList<SavedPicture> Pictures)
{
    /// <summary>Up to this many pictures are there to be studied; more, to be glanced at.</summary>
    public const int Few = 4;
}

/// <summary><paramref name="File"/> is relative to the work folder, with forward slashes.</summary>
internal sealed record SavedPicture(string File, string Caption, IReadOnlyDictionary<string, double> Figures, string? Choice);

/// <summary>A stage that has finished. <paramref name="Seconds"/> leaves out the making of its pictures.</summary>
internal sealed record StageRecord(Step Step, double Seconds, bool IsCached, Findings Findings);

/// <summary>A run, as far as it has come.</summary>
internal sealed class RunRecord(Plan plan)
{
    public Plan Plan => plan;

    /// <summary>The working set.</summary>
    public Dictionary<string, object> Slots { get; } = [];

    /// <summary>What was said and shown outside the stages: while planning, loading and saving.</summary>
    public Findings Findings { get; } = new();

    public List<StageRecord> Stages { get; } = [];

    /// <summary>Every warning; a stage's begin with its id.</summary>
    public IEnumerable<string> Warnings =>
        Findings.Warnings.Concat(Stages.SelectMany(stage => stage.Findings.Warnings.Select(warning => $"{stage.Step.Id}: {warning}")));

    /// <summary>The photo or mask that the pipeline names as its result.</summary>
    public object Result => Slots[plan.Document.Result];
}
