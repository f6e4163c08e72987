using System.CommandLine;
using Completion.Cli.Output;
using Completion.Database;
using static Completion.Cli.Commands.Db.DbCommand;

namespace Completion.Cli.Commands.Db;

/// <summary>What <c>db add</c> and <c>db update</c> share: flags, progress and the account of what changed.</summary>
internal abstract class IndexCommand : Command
{
    private readonly Argument<string> database = new("DB") { Description = "The database file." };
    private readonly Option<int?> threads = Flags.Threads();
    private readonly Option<bool> quiet = Flags.Quiet();

    protected IndexCommand(string name, string description)
        : base(name, description)
    {
        Add(database);
        this.AddAll(threads, quiet);
        SetAction(Execute);
    }

    protected abstract DatabaseFile Open(string path, ParseResult parsed);

    protected abstract void Index(Indexer indexer, ParseResult parsed);

    private void Execute(ParseResult parsed)
    {
        using DatabaseFile file = Open(parsed.GetRequiredValue(database), parsed);
        Indexer Work(IndexProgress progress)
        {
            var indexer = new Indexer(file, progress);
            Index(indexer, parsed);
            return indexer;
        }

        int cores = parsed.GetValue(threads) ?? Environment.ProcessorCount;
        Indexer done = IndexProgressView.Watch(
            parsed.GetValue(quiet), progress => Cores.Limit(cores, () => Work(progress), Interruption.Token));
        done.Unreadable.ForEach(Terminal.Warn);
        done.Offline.ForEach(folder => Terminal.Warn($"{folder} is missing or empty, so its photos were kept. Is the drive in?"));
        if (!parsed.GetValue(quiet))
        {
            Summary now = Summary.Of(file);
            Terminal.Print($"{done.Added} added, {done.Changed} changed, {done.Moved} moved, {done.Removed} removed, "
                + $"{done.Unchanged} unchanged, {done.Unreadable.Count} unreadable.");
            Terminal.Print($"{Terminal.Harmless(file.Path)} holds {Count(now.Photos, "photo")} in {Count(now.Files, "file")}.");
        }
    }
}

internal sealed class AddCommand : IndexCommand
{
    private readonly Argument<string[]> folders = new("FOLDER")
    {
        Description = "Folders of photos. Their subfolders count too.",
        Arity = ArgumentArity.OneOrMore,
    };

    public AddCommand()
        : base("add", "Create a database, or add folders to it. Run it again to resume.") => Add(folders);

    protected override DatabaseFile Open(string path, ParseResult parsed)
    {
        // A misspelt folder should not leave an empty database behind.
        Array.ForEach(parsed.GetRequiredValue(folders), folder => Indexer.RequireFolder(folder));
        return DatabaseFile.OpenOrCreate(path);
    }

    protected override void Index(Indexer indexer, ParseResult parsed) => indexer.Add(parsed.GetRequiredValue(folders));
}

internal sealed class UpdateCommand()
    : IndexCommand("update", "Notice new, changed, moved and deleted files in a database's folders.")
{
    protected override DatabaseFile Open(string path, ParseResult parsed) => DatabaseFile.Open(path);

    protected override void Index(Indexer indexer, ParseResult parsed) => indexer.Update();
}
