using System.CommandLine;
using Completion.Cli.Output;
using Completion.Engine.Planning;
using Completion.Pipelines;

namespace Completion.Cli.Commands;

internal sealed class CheckCommand() : PipelineCommand("check", "List every problem of a pipeline, without running it.")
{
    protected override int Execute(ParseResult parsed)
    {
        Plan plan = Planner.Plan(ReadPipeline(parsed), BuiltIn.Catalog);
        foreach (string warning in plan.Warnings)
        {
            Terminal.Warn(warning);
        }

        Terminal.Print($"{plan.Document.Name} is ready to run: {string.Join(", ", plan.Steps.Select(step => step.Id))}.");
        return ExitCode.Done;
    }
}
