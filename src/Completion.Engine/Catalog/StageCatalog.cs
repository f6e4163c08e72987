using System.Reflection;

namespace Completion.Engine.Catalog;

/// <summary>The stages that exist, found by their attribute.</summary>
internal sealed class StageCatalog
{
    private readonly StageDefinition[] stages;

    public StageCatalog(params IEnumerable<Assembly> assemblies)
        : this(assemblies.SelectMany(assembly => assembly.GetTypes()))
    {
    }

    public StageCatalog(IEnumerable<Type> types) => stages =
    [
        .. from type in types
           where !type.IsAbstract && type.IsAssignableTo(typeof(IStage))
           let declared = type.GetCustomAttribute<StageAttribute>()
           where declared is not null
           select new StageDefinition(type, declared),
    ];

    /// <summary>Every stage, by name.</summary>
    public IEnumerable<StageDefinition> All => stages.OrderBy(stage => stage.Name, StringComparer.Ordinal);

    public StageDefinition? Find(string name) => stages.FirstOrDefault(stage => Names.Match(stage.Name, name));

    public string Suggest(string name) => Names.Suggest(name, All.Select(stage => stage.Name));
}
