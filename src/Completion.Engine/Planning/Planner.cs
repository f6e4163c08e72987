using Completion.Engine.Catalog;
using Completion.Engine.Loading;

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
        document = document.CutShort();
        var planner = new Planner(document.Problems, WithPlugins(document, catalog));
        var flow = new SlotFlow(document, planner.problems, planner.warnings);
        var steps = new List<Step>();
        foreach (StageEntry entry in document.Stages)
        {
            if (!flow.Allows(entry))
            {
                planner.CheckLeftOut(entry);
                continue;
            }

            Step? step = planner.Bind(entry, steps.Count + 1);
            flow.Pass(step, entry);
            if (step is not null)
            {
                steps.Add(step);
            }
        }

        // A run that needs no plugin does not look at the installed ones.
        if (steps.Exists(step => step.Definition.Plugin is not null))
        {
            planner.warnings.AddRange(planner.catalog.Faults);
        }

        IReadOnlyList<PlannedInput> inputs = flow.Finish();
        return planner.problems.Count == 0
            ? new Plan(document, inputs, steps, planner.warnings, [.. document.Notes, .. planner.NotesOn(steps)])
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
                catalog = catalog.WithPlugin(plugin);
            }
            catch (BadInputException fault)
            {
                faults.Add(plugin.At, fault.Message);
            }
        }

        return faults.Count == 0 ? catalog : throw new PipelineException([.. document.Problems, .. faults]);
    }

    /// <summary>No plugin is loaded for a stage that is left out, so it costs nothing, and need not be installed.</summary>
    private void CheckLeftOut(StageEntry entry)
    {
        if (Names.Nearest(entry.Use, catalog.BuiltIn.Select(stage => stage.Name)) is not null)
        {
            Bind(entry, number: 0);
        }
    }

    private IEnumerable<string> NotesOn(List<Step> steps) =>
        from stage in steps.Select(step => step.Definition).Distinct()
        where stage.Plugin is not null && catalog.HidesAnother(stage)
        select $"'{stage.Name}' is the stage of the plugin '{Paths.Short(stage.Plugin!)}' here, not the built-in stage of that name.";

    private Step? Bind(StageEntry entry, int number)
    {
        if (catalog.Find(entry) is not { } definition)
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

            if (SwappedOutOwnerOf(setting, entry) is { } old && old != definition)
            {
                warnings.Add($"{entry.Id}: '{setting.Name}' was set for {old.Name} and does not suit {definition.Name}, so it is dropped.");
            }
            else
            {
                problems.Add(problem with { Stage = entry.Id, Setting = Names.Canonical(setting.Name) });
            }
        }

        foreach (OptionProblem clash in problems.Count == known ? stage.Check() : [])
        {
            problems.Add(entry.ProblemWith(clash.Property, clash.Message));
        }

        return new Step(number, entry.Id, definition, stage);
    }

    /// <summary>The stage that a setting was written for, if that stage has been swapped out since.</summary>
    private StageDefinition? SwappedOutOwnerOf(Setting setting, StageEntry entry)
    {
        StageDefinition? old = entry.Swapped is { } swapped && swapped.Settings.Contains(setting) ? catalog.Find(swapped) : null;
        return old?.Find(setting.Name) is null ? null : old;
    }

    private static Problem? Apply(Setting setting, StageDefinition definition, IStage stage)
    {
        if (definition.Find(setting.Name) is not { } member)
        {
            // In { mu: 0,25 } the comma ends the value, and 25 becomes a key.
            if (setting.Name.All(char.IsAsciiDigit))
            {
                return new(setting.At, "The number before this has a decimal comma. Write it with a point.");
            }

            string cure = Names.Suggest(setting.Name, definition.Members.Select(other => other.Name));
            return new(setting.At, $"{definition.Name} has no option '{setting.Name}'. {cure}");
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
