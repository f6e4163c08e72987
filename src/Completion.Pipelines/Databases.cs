using Completion.Database;

namespace Completion.Pipelines;

/// <summary>The databases of a run, or of several at once: each is opened once, and closed with this.</summary>
internal sealed class Databases : IDisposable
{
    private readonly Dictionary<string, PhotoDatabase> opened = [];

    /// <summary>Safe from any thread. Each caller gets the warnings of its own searches.</summary>
    public IPhotoDatabase Open(string path, Action<double> progress, Action<string> warn)
    {
        lock (opened)
        {
            return (opened[path] = opened.GetValueOrDefault(path) ?? PhotoDatabase.Open(path, progress, warn)).WarningTo(warn);
        }
    }

    public void Dispose()
    {
        foreach (PhotoDatabase database in opened.Values)
        {
            database.Dispose();
        }
    }
}
