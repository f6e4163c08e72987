namespace Completion.Algorithms;

/// <summary>How an iterative fill went: its energy after some of its steps, in order, and always after the last.</summary>
internal sealed record Descent(IReadOnlyList<(int Step, double Energy)> Energies, bool IsConverged)
{
    public int Steps => Energies[^1].Step;

    public double Energy => Energies[^1].Energy;

    /// <summary>Fills of separate holes or planes, as one. A fill that has stopped keeps its last energy.</summary>
    public static Descent Sum(IReadOnlyCollection<Descent> parts)
    {
        // Adding in order of size gives the same digits whichever thread finished first.
        double EnergyAfter(int step) => parts.Select(part => part.Energies.Last(point => point.Step <= step).Energy).Order().Sum();

        int first = parts.Max(part => part.Energies[0].Step);
        IEnumerable<int> steps = parts.SelectMany(part => part.Energies, (_, point) => point.Step).Where(step => step >= first);
        return new Descent([.. steps.Distinct().Order().Select(step => (step, EnergyAfter(step)))], parts.All(part => part.IsConverged));
    }
}
