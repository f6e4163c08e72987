using Completion.Algorithms.Fills.Removal;
using Completion.Algorithms.Solvers.Poisson;
using Completion.Database;
using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Plugins;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Stages.Canvas;
using Completion.Stages.Smooth;

namespace Completion.Pipelines;

/// <summary>What the engine is given to work with: the only place where it meets the built-in stages and the database.</summary>
internal static class BuiltIn
{
    /// <summary>The stage that joins pipelines which were run on different versions of a photo.</summary>
    public const string PasteChanges = PasteChangesStage.Name;

    /// <summary>The stages that come with the program. The command carries those with large native libraries as plugins.</summary>
    public static StageCatalog Shipped { get; } = new(typeof(HarmonicStage).Assembly, Path.Join(AppContext.BaseDirectory, "plugins"))
    {
        Presets = typeof(BuiltIn).Assembly.GetManifestResourceNames().Where(name => !Path.HasExtension(name))
            .ToDictionary(name => name, typeof(BuiltIn).Assembly.Text),
    };

    /// <summary>Those, and the stages of the plugins that the user has installed.</summary>
    public static StageCatalog Catalog { get; } = Shipped.WithInstalled(PluginFiles.UserFolder);

    public static RunSettings Settings { get; } = new((path, progress, warn) => PhotoDatabase.Open(path, progress, warn));

    /// <summary>For a process that makes one run: loads and compiles on other threads what nearly every run needs.</summary>
    public static void StartWarmingUp()
    {
        Vips.StartLoading();
        Membrane.StartCompiling();
    }

    /// <summary>The same for what only some pipelines need.</summary>
    public static void StartWarmingUp(PipelineDocument document)
    {
        if (document.Stages.Any(stage => stage.Use is "patch-match" or "mend"))
        {
            Rehearsal.Start();
        }
    }
}
