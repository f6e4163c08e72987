namespace Completion.Sdk;

/// <summary>A run as a fill of a turned 360° photo sees it: what it reads is turned too, and what it writes is turned back.</summary>
internal sealed class TurnedContext(IStageContext run, int width, int cut) : IStageContext
{
    public PanoramaTurn Turn { get; } = new(width, cut, run.Shared<TurnedSamples>());

    public CancellationToken Cancellation => run.Cancellation;

    public bool IsInspected => run.IsInspected;

    public T Read<T>(In<T> port)
        where T : class => Turned(run.Read(port), Turn);

    public T? Read<T>(OptionalIn<T> port)
        where T : class => run.Read(port) is { } value ? Turned(value, Turn) : null;

    public void Write<T>(Out<T> port, T value)
        where T : class => run.Write(port, Turned(value, Turn.Inverse));

    public void Append<T>(AppendTo<T> port, IEnumerable<T> items) => run.Append(port, Turned<IReadOnlyList<T>>([.. items], Turn.Inverse));

    public Image ToColorSpaceOf(Image target, Image photo) => run.ToColorSpaceOf(target, photo);

    public void Progress(double fraction) => run.Progress(fraction);

    public void Warn(string message) => run.Warn(message);

    public void Note(string message) => run.Note(message);

    public void Measure(string name, double value) => run.Measure(name, value);

    public void Show(Gallery gallery) => run.Show(gallery);

    public void Plot(Curve curve) => run.Plot(curve);

    T IStageContext.Shared<T>() => run.Shared<T>();

    private static T Turned<T>(T value, PanoramaTurn turn)
        where T : class => (T)(value switch
        {
            Image image => turn.Apply(image),
            Mask mask => turn.Apply(mask),
            IReadOnlyList<Candidate> candidates => candidates.SelectMany(turn.Apply).ToArray(),
            _ => (object)value,
        });
}
