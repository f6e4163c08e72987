using Completion.Engine.Catalog;
using Completion.Engine.Loading;

namespace Completion.Engine.Planning;

/// <summary>A stage with its settings bound. <paramref name="Number"/> counts from 1.</summary>
internal sealed record Step(int Number, string Id, StageDefinition Definition, IStage Stage)
{
    /// <summary>The ports in use, with their slots.</summary>
    public IEnumerable<(PortDefinition Port, string Slot)> Ports =>
        Definition.Ports.Where(port => port.AppliesTo(Stage)).Select(port => (port, port.TextIn(Stage)));
}

/// <summary>An input that some stage reads, and the type to load it as.</summary>
internal sealed record PlannedInput(string Slot, Type Type, Input Source);

/// <summary>The transparent area of the photo, standing in for a mask.</summary>
internal sealed record TransparencyInput(Location At) : Input(At);

/// <summary>A pipeline that has been checked, and is ready to run.</summary>
internal sealed record Plan(
    PipelineDocument Document, IReadOnlyList<PlannedInput> Inputs, IReadOnlyList<Step> Steps, IReadOnlyList<string> Warnings);
