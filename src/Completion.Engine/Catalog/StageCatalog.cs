using System.Reflection;
using Completion.Engine.Plugins;

namespace Completion.Engine.Catalog;

/// <summary>The stages that exist, found by their attribute. Installed plugins are not touched until a stage is missed.</summary>
internal sealed class StageCatalog
{
    private readonly StageDefinition[] stages;
    private readonly Func<IEnumerable<string>> listInstalled;
    private readonly Lazy<(List<StageDefinition> Stages, List<string> Faults)> withInstalled;

    public StageCatalog(Assembly assembly)
        : this(StagesIn(assembly), () => [])
    {
    }

    private StageCatalog(IEnumerable<StageDefinition> stages, Func<IEnumerable<string>> listInstalled) =>
        (this.stages, this.listInstalled, withInstalled) = ([.. stages], listInstalled, new(LoadInstalled));

    /// <summary>Every stage, by name.</summary>
    public IEnumerable<StageDefinition> All => withInstalled.Value.Stages.OrderBy(stage => stage.Name, StringComparer.Ordinal);

    /// <summary>Why installed plugins were left out. A broken one stops only the pipelines that need it.</summary>
    public IReadOnlyList<string> Faults => withInstalled.Value.Faults;

    public StageDefinition? Find(string name) => Named(name, stages) ?? Named(name, withInstalled.Value.Stages);

    public string Suggest(string name) => string.Join(' ', [Names.Suggest(name, All.Select(stage => stage.Name)), .. Faults]);

    public bool HasPluginNamed(string path) =>
        All.Any(stage => IsFrom(stage, path)) || listInstalled().Any(installed => PluginFiles.HaveSameName(installed, path));

    /// <summary>This catalog with plugins that are listed and loaded on first use.</summary>
    public StageCatalog WithInstalled(Func<IEnumerable<string>> list) => new(stages, () => listInstalled().Concat(list()));

    /// <summary>This catalog with a plugin loaded now. It takes the place of an installed plugin of its name.</summary>
    public StageCatalog WithPlugin(string path)
    {
        IReadOnlyList<StageDefinition> added = Plugin.Load(PluginFiles.Locate(path));
        if (stages.Any(stage => stage.Plugin is { } file && Paths.AreSame(file, added[0].Plugin!)))
        {
            return this;
        }

        CheckNames(added, [.. stages, .. All.Except(stages).Where(installed => !IsFrom(installed, added[0].Plugin!))]);
        return new StageCatalog([.. stages, .. added], listInstalled);
    }

    private static IEnumerable<StageDefinition> StagesIn(Assembly assembly)
    {
        foreach (Type type in assembly.GetTypes())
        {
            if (type.IsAssignableTo(typeof(IStage)) && type.GetCustomAttribute<StageAttribute>() is { } declared)
            {
                yield return new StageDefinition(type, declared);
            }
        }
    }

    private static StageDefinition? Named(string name, IEnumerable<StageDefinition> among) =>
        among.FirstOrDefault(stage => Names.Match(stage.Name, name));

    /// <summary>Whether a stage comes from a plugin of this name, wherever it lies.</summary>
    private static bool IsFrom(StageDefinition stage, string plugin) => stage.Plugin is { } file && PluginFiles.HaveSameName(file, plugin);

    private static void CheckNames(IReadOnlyList<StageDefinition> added, IReadOnlyList<StageDefinition> known)
    {
        foreach (StageDefinition stage in added)
        {
            if (Named(stage.Name, known.Concat(added)) is { } other && other != stage)
            {
                string owner = other.Plugin is null ? "a built-in stage"
                    : other.Plugin == stage.Plugin ? "another of its stages"
                    : $"a stage of the plugin '{Paths.Short(other.Plugin)}'";
                const string Cure = "Rename the stage, or remove the plugin.";
                throw Plugin.Fault(stage.Plugin!, $"has a stage '{stage.Name}', which is also the name of {owner}. {Cure}");
            }
        }
    }

    private (List<StageDefinition>, List<string>) LoadInstalled()
    {
        var (all, faults) = (new List<StageDefinition>(stages), new List<string>());
        foreach (string path in listInstalled())
        {
            try
            {
                string file = PluginFiles.Locate(path);
                if (!stages.Any(stage => IsFrom(stage, file)))
                {
                    IReadOnlyList<StageDefinition> added = Plugin.Load(file);
                    CheckNames(added, all);
                    all.AddRange(added);
                }
            }
            catch (BadInputException fault)
            {
                faults.Add(fault.Message);
            }
        }

        return (all, faults);
    }
}
