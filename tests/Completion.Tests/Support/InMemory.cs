using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Running;
using Completion.Pipelines;

namespace Completion.Tests.Support;

/// <summary>Runs pipelines in this process, on values in memory.</summary>
internal static class InMemory
{
    /// <summary>A pipeline of these stages, each a name or a YAML mapping such as <c>{use: grow-mask, by: 2}</c>.</summary>
    public static PipelineDocument Stages(params string[] stages) =>
        PipelineReader.Parse($"stages: [{string.Join(", ", stages)}]", "test.yaml", ".");

    public static PipelineDocument Given(this PipelineDocument document, string slot, object value) =>
        document.WithInput(slot, new ValueInput(value, new(slot)));

    public static PipelineDocument Given(this PipelineDocument document, Image image, Mask mask) =>
        document.Given("image", image).Given("mask", mask);

    public static PipelineDocument Set(this PipelineDocument document, params string[] assignments) =>
        assignments.Aggregate(document, (changed, assignment) => changed.With(assignment, new("--set")));

    public static RunRecord Run(this PipelineDocument document, int threads = 2) =>
        Runner.Run(Planner.Plan(document, BuiltIn.Catalog), BuiltIn.Settings with { Threads = threads });

    public static Image Photo(this RunRecord run) => (Image)run.Slots["image"];

    public static IReadOnlyList<Candidate> Candidates(this RunRecord run) => (IReadOnlyList<Candidate>)run.Slots["candidates"];
}
