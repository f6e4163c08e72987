using System.Collections.Concurrent;
using Completion.Algorithms.Poisson;

namespace Completion.Stages.Smooth;

[Stage("harmonic", "Fills the hole with the smoothest surface that meets its border.")]
internal sealed record HarmonicStage : FillStage
{
    [Doc("Most solver steps to take. About ten are enough for a hole of any size."), Range(1, 1_000_000)]
    public int Iterations { get; init; } = PoissonSolver.DefaultIterations;

    [Doc("Stop once the estimated error of every pixel is below this, where white is 1. 0 goes on as long as it helps."), Range(0, 1)]
    public double Tolerance { get; init; } = PoissonSolver.DefaultTolerance;

    protected override Image Fill(Image image, Mask mask, IStageContext run)
    {
        var solves = new ConcurrentBag<Convergence>();
        Image filled = Holes.Fill(image, mask, margin: 1, progress: run.Progress, kernel: (pixels, hole) =>
        {
            var solver = new PoissonSolver(hole) { Iterations = Iterations, Tolerance = Tolerance };
            foreach (Grid<float> plane in pixels.Planes)
            {
                solves.Add(solver.Solve(plane));
            }
        });

        Convergence slowest = solves.MaxBy(solve => (solve.Steps, solve.Errors[^1]))!;
        run.Measure("iterations", slowest.Steps);
        run.Plot(new Curve("estimated error", "iteration", [.. slowest.Errors.Select((error, i) => ((double)i, error))]) { LogY = true });
        if (Tolerance > 0 && solves.Any(solve => !solve.IsConverged))
        {
            run.Warn($"Stopped after {Iterations} iterations without converging. Raise `iterations`.");
        }

        return filled;
    }
}
