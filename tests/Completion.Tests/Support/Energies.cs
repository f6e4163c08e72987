namespace Completion.Tests.Support;

/// <summary>The variational energies, written plainly and in doubles.</summary>
internal static class Energies
{
    public static double Tv(Grid<float> u) => Sum(u.Frame, (x, y) =>
        double.Hypot(u[Math.Min(x + 1, u.Width - 1), y] - u[x, y], u[x, Math.Min(y + 1, u.Height - 1)] - u[x, y]));

    public static double Laplacian(Grid<float> u) => Sum(u.Frame.Grow(-1), (x, y) =>
        Math.Pow(u[x - 1, y] - 2.0 * u[x, y] + u[x + 1, y], 2) + Math.Pow(u[x, y - 1] - 2.0 * u[x, y] + u[x, y + 1], 2));

    public static double Misfit(Grid<float> u, Grid<float> g, Grid<bool> hole) =>
        Sum(u.Frame, (x, y) => hole[x, y] ? 0 : Math.Pow(u[x, y] - g[x, y], 2)) / 2;

    /// <summary>Mixed TGV at its best slopes. These part into chains, each of which takes its values from its own differences.</summary>
    public static double MixedTgv(Grid<float> u, double alpha1, double alpha2)
    {
        double Chain(int length, Func<int, double> differenceAt)
        {
            // The least cost of the chain so far, for each value that its last slope may take.
            double[] d = [.. Enumerable.Range(0, length).Select(differenceAt)], costs = new double[length];
            double Reach(double w) => d.Zip(costs, (v, cost) => cost + alpha2 * Math.Abs(w - v)).Min();

            foreach (double difference in d)
            {
                costs = [.. d.Select(w => alpha1 * Math.Abs(difference - w) + Reach(w))];
            }

            return costs.Min();
        }

        return Enumerable.Range(0, u.Width - 1).Sum(x => Chain(u.Height, y => u[x + 1, y] - u[x, y]))
            + Enumerable.Range(0, u.Height - 1).Sum(y => Chain(u.Width, x => u[x, y + 1] - u[x, y]));
    }

    private static double Sum(Rect area, Func<int, int, double> term) =>
        Enumerable.Range(0, (int)area.Area).Sum(i => term(area.X + i % area.Width, area.Y + i / area.Width));
}
