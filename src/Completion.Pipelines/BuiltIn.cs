using Completion.Database;
using Completion.Engine.Catalog;
using Completion.Engine.Running;
using Completion.Stages.Smooth;

namespace Completion.Pipelines;

/// <summary>What the engine is given to work with: the only place where it meets the built-in stages and the database.</summary>
internal static class BuiltIn
{
    public static StageCatalog Catalog { get; } = new(typeof(HarmonicStage).Assembly);

    public static RunSettings Settings { get; } = new((path, progress, warn) => PhotoDatabase.Open(path, progress, warn));
}
