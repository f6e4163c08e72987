using Completion.Engine;
using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Reporting;
using Completion.Engine.Running;
using Completion.Pipelines;

namespace Completion.Cli.Commands.Sweep;

/// <summary>Runs a pipeline on every combination of some options' values, and goes on past those that fail.</summary>
internal sealed class Sweeper
{
    private readonly PipelineDocument document;

    public Sweeper(PipelineDocument document, IEnumerable<Variation> variations)
    {
        this.document = document with { Output = null, Work = null };
        Variations = [.. variations.Select(variation => variation.IsRange && IsWhole(variation) ? variation.Rounded() : variation)];
        if (Variations.Aggregate(1.0, (runs, variation) => runs * variation.Values.Count) > Variation.MostRuns)
        {
            throw new BadInputException($"That is more than {Variation.MostRuns} runs. Give --vary fewer values.");
        }

        // The first variation changes fastest, so that each curve's runs are together.
        List<string[]> combinations = [[]];
        foreach (Variation variation in Variations)
        {
            combinations = [.. variation.Values.SelectMany(value => combinations.Select(earlier => earlier.Append(value).ToArray()))];
        }

        Pending = [.. combinations.Select((values, i) => new Trial(i + 1, values))];
    }

    public IReadOnlyList<Variation> Variations { get; }

    /// <summary>The runs to make.</summary>
    public IReadOnlyList<Trial> Pending { get; }

    /// <summary>Makes one run, and hands it to <paramref name="keep"/> if it succeeds.</summary>
    public Trial Run(Trial trial, RunSettings settings, Action<RunRecord> keep)
    {
        RunRecord run;
        try
        {
            PipelineDocument varied = document;
            foreach (var (variation, value) in Variations.Zip(trial.Values))
            {
                varied = variation.Apply(varied, value);
            }

            run = Runner.Run(Planner.Plan(varied, BuiltIn.Catalog), settings);
        }
        catch (CompletionException failure)
        {
            return trial with { Failure = failure };
        }

        keep(run);
        var figures = new OrderedDictionary<string, double>();
        var meanings = new Dictionary<string, string> { ["seconds"] = "How long the varied stages took." };
        foreach (StageRecord stage in run.Stages)
        {
            foreach (var (name, value) in stage.Findings.Measures)
            {
                figures[name] = value;
                if (run.Plan.MeaningsFor(stage.Step).TryGetValue(name, out string? meaning))
                {
                    meanings[name] = meaning;
                }
            }
        }

        figures["seconds"] = Math.Round(run.Stages.Where(stage => IsVaried(stage.Step)).Sum(stage => stage.Seconds), 4);
        return trial with { Figures = figures, Meanings = meanings, Warnings = [.. run.Warnings] };
    }

    private bool IsVaried(Step step) => Variations.Any(variation => Names.Match(variation.Stage, step.Id));

    /// <summary>Whether the option takes whole numbers.</summary>
    private bool IsWhole(Variation variation)
    {
        try
        {
            return Planner.Plan(variation.Apply(document, "null"), BuiltIn.Catalog).Steps
                .Where(step => Names.Match(step.Id, variation.Stage))
                .Any(step => step.Definition.Find(variation.Option) is OptionDefinition { Kind: OptionKind.Integer });
        }
        catch (PipelineException)
        {
            // Each run will say what is wrong.
            return false;
        }
    }
}
