namespace Completion.Tests.Support;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string File(string relativePath) => Path.GetFullPath(relativePath, Root);

    private static string FindRoot(string folder) =>
        Path.Exists(Path.Combine(folder, "Completion.sln")) ? folder : FindRoot(Directory.GetParent(folder)!.FullName);
}
