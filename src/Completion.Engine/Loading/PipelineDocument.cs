using System.Collections.ObjectModel;
using Completion.Engine.Plugins;

namespace Completion.Engine.Loading;

/// <summary>What fills a slot before the first stage.</summary>
internal abstract record Input(Location At);

/// <summary>A file or a folder, by its full path.</summary>
internal sealed record FileInput(string Path, Location At) : Input(At);

/// <summary>A value that is already in memory.</summary>
internal sealed record ValueInput(object Value, Location At) : Input(At);

/// <summary>A mask of rectangles on the photo.</summary>
internal sealed record BoxesInput(IReadOnlyList<Rect> Boxes, Location At) : Input(At);

/// <summary>A stage as the pipeline names it.</summary>
internal sealed record StageEntry(string Id, string Use, IReadOnlyList<Setting> Settings, Location At)
{
    /// <summary>What the entry used before it was swapped: the settings that were meant for that stage may be dropped.</summary>
    public StageEntry? Swapped { get; init; }

    /// <summary><c>when: SLOT</c>, which leaves the stage out unless something fills that slot. It is no option of the stage.</summary>
    public Setting? When => Settings.FirstOrDefault(setting => Names.Match(setting.Name, "when"));
}

/// <summary>A pipeline as written, not yet checked against the stages that exist. Paths are full. Changes make a copy.</summary>
internal sealed record PipelineDocument(string Name, IReadOnlyList<StageEntry> Stages)
{
    /// <summary>The newest format that this program reads.</summary>
    public const int Version = 1;

    public IReadOnlyDictionary<string, Input> Inputs { get; init; } = ReadOnlyDictionary<string, Input>.Empty;

    public IReadOnlyList<PluginRequest> Plugins { get; init; } = [];

    public string? Output { get; init; }

    public string? Work { get; init; }

    /// <summary>The slot that is saved.</summary>
    public string Result { get; init; } = Slots.Image;

    public Location ResultAt { get; init; } = new(Name);

    /// <summary>The id of the last stage to run, if not all do.</summary>
    public string? Until { get; init; }

    public bool InvertMask { get; init; }

    /// <summary>Faults found while reading. The planner reports them with its own.</summary>
    public IReadOnlyList<Problem> Problems { get; init; } = [];

    public PipelineDocument WithInput(string slot, Input input) =>
        this with { Inputs = new Dictionary<string, Input>(Inputs) { [Names.Canonical(slot)] = input } };

    /// <summary>These come first, so that they stand in for the file's untrusted plugins of the same names.</summary>
    public PipelineDocument WithPlugins(params IEnumerable<PluginRequest> plugins) => this with { Plugins = [.. plugins, .. Plugins] };

    public PipelineDocument TrustingPlugins() => this with { Plugins = [.. Plugins.Select(plugin => plugin with { IsTrusted = true })] };

    /// <summary>Applies <c>ID.OPTION=VALUE</c>. A value in brackets is a YAML list.</summary>
    public PipelineDocument With(string assignment, Location at)
    {
        int equals = assignment.IndexOf('=', StringComparison.Ordinal), dot = assignment.LastIndexOf('.', Math.Max(equals, 0));
        if (dot <= 0 || equals <= dot + 1)
        {
            return WithProblem(at, "Write it as ID.OPTION=VALUE, such as grow-mask.by=4.");
        }

        string text = assignment[(equals + 1)..].Trim();
        Node value = text.StartsWith('[') ? YamlTree.Parse(text, at.Source, []) : new Scalar(text is "" or "null" ? null : text, at);
        return WithSetting(assignment[..dot], new Setting(assignment[(dot + 1)..equals], value, at));
    }

    /// <summary>Sets an option or a port of a stage. Setting <c>use</c> swaps the stage and keeps its id.</summary>
    public PipelineDocument WithSetting(string id, Setting setting)
    {
        if (Stages.FirstOrDefault(stage => Names.Match(stage.Id, id)) is not { } old)
        {
            return WithProblem(setting.At, $"No stage has the id '{id}'. {Names.Suggest(id, Stages.Select(stage => stage.Id))}");
        }

        StageEntry changed = Names.Match(setting.Name, "use")
            ? old with { Use = (setting.Value as Scalar)?.Text ?? "", At = setting.At, Swapped = old.Swapped ?? old }
            : old with { Settings = [.. old.Settings.Where(other => !Names.Match(other.Name, setting.Name)), setting] };
        return this with { Stages = [.. Stages.Select(stage => ReferenceEquals(stage, old) ? changed : stage)] };
    }

    private PipelineDocument WithProblem(Location at, string message) => this with { Problems = [.. Problems, new Problem(at, message)] };
}
