using Completion.Engine.Catalog;
using Completion.Engine.Loading;

namespace Completion.Engine.Planning;

/// <summary>A stage with its settings bound. <paramref name="Number"/> counts from 1.</summary>
internal sealed record Step(int Number, string Id, StageDefinition Definition, IStage Stage)
{
    /// <summary>The ports that its options leave in use.</summary>
    public IEnumerable<PortUse> Ports =>
        Definition.Ports.Where(port => port.AppliesTo(Stage)).Select(port => new PortUse(port, port.TextIn(Stage)));
}

/// <summary>A port, and the slot that it points at.</summary>
internal sealed record PortUse(PortDefinition Port, string Slot);

/// <summary>An input that some stage reads, and the type to load it as.</summary>
internal sealed record PlannedInput(string Slot, Type Type, Input Source);

/// <summary>A pipeline that has been checked, and is ready to run.</summary>
internal sealed record Plan(
    PipelineDocument Document,
    IReadOnlyList<PlannedInput> Inputs,
    IReadOnlyList<Step> Steps,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> Notes);
