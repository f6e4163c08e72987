using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using Completion.Engine;

namespace Completion.Cli.Commands.Db;

internal sealed class DbCommand : Command
{
    public DbCommand()
        : base("db", "Keep and query a photo database.")
    {
        Add(new AddCommand());
        Add(new UpdateCommand());
        Add(new RemoveCommand());
        Add(new InfoCommand());
        Add(new SearchCommand());
    }

    /// <summary>Expands a leading <c>~</c>, which Windows and quotes leave to us. Other paths stay as typed, for messages.</summary>
    [return: NotNullIfNotNull(nameof(typed))]
    public static string? Expand(string? typed) => typed is "~" or ['~', '/' or '\\', ..] ? Paths.Resolve(typed, "db") : typed;

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
