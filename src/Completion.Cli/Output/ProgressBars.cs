using Completion.Engine.Planning;
using Completion.Engine.Running;
using Spectre.Console;

namespace Completion.Cli.Output;

/// <summary>A live bar for the stage at hand, under the plain lines of those that have finished.</summary>
internal sealed class ProgressBars(IAnsiConsole console, ProgressTask bar) : ProgressLines(isQuiet: false)
{
    /// <summary>A bar that reaches its end stops its clock for good.</summary>
    private const double NearlyDone = 0.999;

    public static IAnsiConsole OnStandardError() =>
        AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes });

    public static T Show<T>(Func<RunObserver, T> work)
    {
        IAnsiConsole console = OnStandardError();
        return console.Progress().AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
            .Start(context => work(new ProgressBars(console, context.AddTask("reading", maxValue: 1))));
    }

    public override void Indexing(double fraction) => Move("indexing", fraction);

    public override void Started(Step step, int stepCount) => Move($"[{step.Number}/{stepCount}] {step.Label}", 0);

    public override void Progressed(Step step, double fraction) => bar.Value = Math.Min(fraction, NearlyDone);

    protected override void Write(string line) => console.WriteLine(Terminal.Harmless(line));

    private void Move(string label, double fraction) =>
        (bar.Description, bar.Value) = (Markup.Escape(Terminal.Harmless(label)), Math.Min(fraction, NearlyDone));
}
