using System.CommandLine;
using Completion.Cli.Output;
using Completion.Database.Indexing;
using Completion.Database.Storage;
using Completion.Engine;
using static Completion.Cli.Commands.Db.DbCommand;

namespace Completion.Cli.Commands.Db;

internal sealed class RemoveCommand : Command
{
    private readonly Argument<string> database = new("DB") { Description = "The database file." };
    private readonly Argument<string[]> folders = new("FOLDER")
    {
        Description = "Folders that were added, or parts of them. They need not exist any more.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<bool> quiet = Flags.Quiet();

    public RemoveCommand()
        : base("remove", "Make a database forget folders. No photo is deleted.")
    {
        Add(database);
        Add(folders);
        this.AddAll(quiet);
        SetAction(Execute);
    }

    private void Execute(ParseResult parsed)
    {
        using var file = DatabaseFile.Open(Expand(parsed.GetRequiredValue(database)), Terminal.Warn);
        foreach (string folder in parsed.GetRequiredValue(folders))
        {
            long forgotten = Removal.Forget(file, Paths.Resolve(folder, "FOLDER"));
            if (!parsed.GetValue(quiet))
            {
                Terminal.Print($"Forgot {Count(forgotten, "file")} in {Terminal.Harmless(folder)}.");
            }
        }
    }
}
