using System.CommandLine;

namespace Completion.Cli.Commands.Db;

internal sealed class DbCommand : Command
{
    public DbCommand()
        : base("db", "Keep and query a photo database.")
    {
        Add(new AddCommand());
        Add(new UpdateCommand());
        Add(new InfoCommand());
        Add(new SearchCommand());
    }

    public static string Count(long count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";
}
