namespace Completion.Tests.Support;

/// <summary>Hears progress on the thread that reports it, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
