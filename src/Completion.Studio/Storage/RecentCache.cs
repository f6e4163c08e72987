namespace Completion.Studio.Storage;

/// <summary>Keeps the values that were used last, as far as they fit a budget. Thread-safe.</summary>
/// <param name="budget">In bytes.</param>
/// <param name="sizeOf">The bytes of some values together, since they may share their pixels.</param>
internal sealed class RecentCache<T>(long budget, Func<IEnumerable<T>, long> sizeOf)
    where T : class
{
    /// <summary>However large they are: a photo, its source and a result are in use at once.</summary>
    private const int LeastKept = 3;

    /// <summary>The latest used come last.</summary>
    private readonly OrderedDictionary<string, T> values = [];

    public T? Find(string key)
    {
        lock (values)
        {
            if (values.Remove(key, out T? value))
            {
                values.Add(key, value);
            }

            return value;
        }
    }

    public T Add(string key, T value)
    {
        lock (values)
        {
            values.Remove(key);
            values.Add(key, value);
            while (values.Count > LeastKept && sizeOf(values.Values) > budget)
            {
                values.RemoveAt(0);
            }

            return value;
        }
    }
}
