namespace Completion.Sdk;

/// <summary>What a running stage can reach. The program implements it; stages only call it, from any thread.</summary>
public interface IStageContext
{
    /// <summary>Signals that the user has given up. Loops run by <see cref="Cores"/> watch it already.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>Whether anyone will see pictures and curves. If not, skip work that only feeds them.</summary>
    bool IsInspected { get; }

    /// <summary>The value in the port's slot.</summary>
    T Read<T>(In<T> port)
        where T : class;

    /// <summary>The value in the port's slot, or null if nothing has filled it.</summary>
    T? Read<T>(OptionalIn<T> port)
        where T : class;

    /// <summary>Replaces the value in the port's slot.</summary>
    void Write<T>(Out<T> port, T value)
        where T : class;

    /// <summary>Adds items to the list in the port's slot, which is made if need be.</summary>
    void Append<T>(AppendTo<T> port, IEnumerable<T> items);

    /// <summary>A photo in the colour profile and greyness of <paramref name="target"/>. It keeps its own alpha.</summary>
    Image ToColorSpaceOf(Image target, Image photo);

    /// <summary>Says how much of the work is done, from 0 to 1.</summary>
    void Progress(double fraction);

    /// <summary>Tells the user of something that may spoil the result, and what to do about it.</summary>
    void Warn(string message);

    /// <summary>Tells the user what the stage decided.</summary>
    void Note(string message);

    /// <summary>Records a number for the report and for <c>--json</c>.</summary>
    void Measure(string name, double value);

    /// <summary>Adds pictures to the report.</summary>
    void Show(Gallery gallery);

    /// <summary>Adds a curve to the report.</summary>
    void Plot(Curve curve);

    /// <summary>The run's one <typeparamref name="T"/>, through which its stages save each other work. It must not sway a result.</summary>
    internal T Shared<T>()
        where T : class, new() => new();

    /// <summary>Numbers that depend on the stage's inputs but on none of its options, so that the cache spares a rerun from them.</summary>
    internal double[] Remembered(string name, Func<double[]> compute) => compute();
}
