namespace Completion.Sdk;

/// <summary>
/// A slot's type that users can name a file for, under <c>inputs:</c> or with <c>--input</c>. One value serves run after run, and
/// several runs at once, until its file or <see cref="Cores.Threads"/> changes. It is then disposed, if it is disposable.
/// </summary>
public interface ILoadable<TSelf>
    where TSelf : ILoadable<TSelf>
{
    /// <summary>Reads the file, or throws a <see cref="BadInputException"/>.</summary>
    static abstract TSelf Load(string path);
}

/// <summary>A slot's type that the cache can recognise as an input without storing it.</summary>
public interface IFingerprinted
{
    /// <summary>Text that changes whenever the content does.</summary>
    string Fingerprint();
}

/// <summary>A slot's type that the cache can keep and recognise. A stage that writes any other type runs every time.</summary>
public interface IStorable<TSelf>
    where TSelf : IStorable<TSelf>
{
    /// <summary>Reads what <see cref="Store"/> wrote.</summary>
    static abstract TSelf Restore(BinaryReader reader);

    /// <summary>Writes the whole value. Equal values write equal bytes.</summary>
    void Store(BinaryWriter writer);
}
