using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Plugins;

namespace Completion.Engine.Planning;

/// <summary>Binds a pipeline's settings to its stages and checks the whole chain, finding every problem in one go.</summary>
internal sealed class Planner
{
    private readonly List<Problem> problems;
    private readonly List<string> warnings = [];
    private readonly StageCatalog catalog;

    private Planner(IEnumerable<Problem> known, StageCatalog catalog) => (problems, this.catalog) = ([.. known], catalog);

    /// <summary>Throws a <see cref="PipelineException"/> that lists the problems, if there are any.</summary>
    public static Plan Plan(PipelineDocument document, StageCatalog catalog)
    {
        var planner = new Planner(document.Problems, WithPlugins(document, catalog));
        var flow = new SlotFlow(document, planner.problems, planner.warnings);
        var steps = new List<Step>();
        foreach (StageEntry entry in planner.StagesToRun(document))
        {
            Step? step = planner.Bind(entry, steps.Count + 1);
            if (flow.Allows(entry))
            {
                flow.Pass(step, entry);
                steps.AddRange(step is null ? [] : [step]);
            }
        }

        // A run that needs no plugin does not look at the installed ones.
        planner.warnings.AddRange(steps.Exists(step => step.Definition.Plugin is not null) ? planner.catalog.Faults : []);
        IReadOnlyList<PlannedInput> inputs = flow.Finish();
        return planner.problems.Count == 0
            ? new Plan(document, inputs, steps, planner.warnings)
            : throw new PipelineException([.. planner.problems.OrderBy(problem => problem.At.Line)]);
    }

    /// <summary>One stage with its settings bound, whatever its slots hold.</summary>
    public static Step Bind(StageEntry entry, StageCatalog catalog)
    {
        var planner = new Planner([], catalog);
        return planner.Bind(entry, 1) is { } step && planner.problems.Count == 0 ? step : throw new PipelineException(planner.problems);
    }

    /// <summary>The catalog with a pipeline's plugins. Without one of them, its stages would only be reported as unknown.</summary>
    public static StageCatalog WithPlugins(PipelineDocument document, StageCatalog catalog)
    {
        var faults = new List<Problem>();
        foreach (PluginRequest plugin in document.Plugins)
        {
            try
            {
                catalog = plugin.AddTo(catalog);
            }
            catch (BadInputException fault)
            {
                faults.Add(new(plugin.At, fault.Message));
            }
        }

        return faults.Count == 0 ? catalog : throw new PipelineException([.. document.Problems, .. faults]);
    }

    private IEnumerable<StageEntry> StagesToRun(PipelineDocument document)
    {
        if (document.Until is not { } until)
        {
            return document.Stages;
        }

        int last = document.Stages.ToList().FindIndex(stage => Names.Match(stage.Id, until));
        if (last < 0)
        {
            problems.Add(
                new(new("--until"), $"No stage has the id '{until}'. {Names.Suggest(until, document.Stages.Select(stage => stage.Id))}"));
        }

        return last < 0 ? document.Stages : document.Stages.Take(last + 1);
    }

    private Step? Bind(StageEntry entry, int number)
    {
        if (catalog.Find(entry.Use) is not { } definition)
        {
            problems.Add(new(entry.At, $"There is no stage '{entry.Use}'. {catalog.Suggest(entry.Use)}") { Stage = entry.Id });
            return null;
        }

        IStage stage = definition.Create();
        int known = problems.Count;
        foreach (Setting setting in entry.Settings.Where(setting => setting != entry.When))
        {
            if (Apply(setting, definition, stage) is not { } problem)
            {
                continue;
            }

            if (entry.Swapped is { } old && old.Settings.Contains(setting) && catalog.Find(old.Use) is { } before
                && before != definition && before.Find(setting.Name) is not null)
            {
                warnings.Add(
                    $"{entry.Id}: '{setting.Name}' was set for {before.Name} and does not suit {definition.Name}, so it is dropped.");
            }
            else
            {
                problems.Add(problem with { Stage = entry.Id, Setting = Names.Canonical(setting.Name) });
            }
        }

        foreach (OptionProblem clash in problems.Count == known ? stage.Check() : [])
        {
            Location at = entry.Settings.FirstOrDefault(setting => Names.Match(setting.Name, clash.Property))?.Value.At ?? entry.At;
            problems.Add(new(at, clash.Message) { Stage = entry.Id, Setting = Names.Canonical(clash.Property) });
        }

        return new Step(number, entry.Id, definition, stage);
    }

    private static Problem? Apply(Setting setting, StageDefinition definition, IStage stage)
    {
        if (definition.Find(setting.Name) is not { } member)
        {
            // In { mu: 0,25 } the comma ends the value, and 25 becomes a key.
            return new(setting.At, setting.Name.All(char.IsAsciiDigit)
                ? "The number before this has a decimal comma. Write it with a point."
                : $"{definition.Name} has no option '{setting.Name}'. "
                    + Names.Suggest(setting.Name, definition.Members.Select(other => other.Name)));
        }

        try
        {
            member.Bind(stage, setting.Value);
            return null;
        }
        catch (PipelineException error)
        {
            return error.Problems[0];
        }
    }
}
