namespace Completion.Pipelines;

/// <summary>The databases of a run, or of several in turn: each is opened once, and closed with this.</summary>
internal sealed class Databases : IDisposable
{
    private readonly Dictionary<string, IPhotoDatabase> opened = [];

    public IPhotoDatabase Open(string path, Action<double> progress, Action<string> warn) =>
        opened[path] = opened.GetValueOrDefault(path) ?? BuiltIn.Settings.OpenDatabase(path, progress, warn);

    public void Dispose()
    {
        foreach (IPhotoDatabase database in opened.Values)
        {
            (database as IDisposable)?.Dispose();
        }
    }
}
