using Completion.Algorithms.Scenes;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Completion.Database;

/// <summary>
/// An open database, for one thread at a time. It uses SQLite's rollback journal, not its write-ahead log, so that it is one
/// file and can be searched on read-only media. Every write is a short transaction, and other processes wait only for that.
/// </summary>
internal sealed class DatabaseFile : IDisposable
{
    private const int SecondsToWait = 600;

    private readonly SqliteConnection connection;

    private DatabaseFile(string path, SqliteOpenMode mode)
    {
        Path = path;
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = mode == SqliteOpenMode.Memory ? ":memory:" : System.IO.Path.GetFullPath(path),
            Mode = mode,
            DefaultTimeout = SecondsToWait,
            Pooling = false,
        };
        connection = new SqliteConnection(settings.ToString());
    }

    /// <summary>As the user gave it.</summary>
    public string Path { get; }

    /// <summary>The folder that holds the file.</summary>
    public string Folder => System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(Path)) ?? Path;

    /// <summary>Changes with every write.</summary>
    public string Revision => Query("SELECT revision FROM about", row => row.GetString(0)).Single();

    public static DatabaseFile Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new BadInputException($"{path} is a folder, not a database file. Index it with `completion db add photos.db {path}`.");
        }

        if (!File.Exists(path) || new FileInfo(path).Length == 0)
        {
            throw new BadInputException(
                $"The database {path} does not exist, or is empty. Check the name, or create it with `completion db add`.");
        }

        return Connect(path, SqliteOpenMode.ReadWrite);
    }

    public static DatabaseFile OpenOrCreate(string path)
    {
        if (Directory.Exists(path) || path.Length == 0)
        {
            throw new BadInputException($"'{path}' cannot be a database file. Name the file first: `completion db add photos.db FOLDER`.");
        }

        Files.AtomicFile.CheckWritable(path);
        return Connect(path, SqliteOpenMode.ReadWriteCreate);
    }

    /// <summary>A database that lasts as long as this object, and goes by the given name in messages.</summary>
    public static DatabaseFile InMemory(string name) => Connect(name, SqliteOpenMode.Memory);

    /// <summary>Reads the whole file, so that damage is found before anything is written to it.</summary>
    public void RequireSound()
    {
        if (Query("PRAGMA quick_check(1)", row => row.GetString(0)) is not ["ok"])
        {
            throw Damaged();
        }
    }

    /// <summary>Runs <paramref name="work"/> on one state of the database.</summary>
    public T Read<T>(Func<T> work) => Guard(() =>
    {
        using SqliteTransaction snapshot = connection.BeginTransaction(deferred: true);
        return work();
    });

    /// <summary>Keeps all that <paramref name="work"/> writes, or none of it.</summary>
    public void Write(Action work) => Guard(() =>
    {
        using SqliteTransaction transaction = connection.BeginTransaction();
        work();
        Execute("UPDATE about SET revision = hex(randomblob(16))");
        transaction.Commit();
        return true;
    });

    public Statement Prepare(string sql) => new(connection, sql);

    public List<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object[] values) => Guard(() =>
    {
        using Statement statement = Prepare(sql);
        return statement.Rows(values).Select(read).ToList();
    });

    public long Number(string sql, params object[] values) => Query(sql, row => row.GetInt64(0), values).Single();

    public void Execute(string sql, params object[] values)
    {
        using Statement statement = Prepare(sql);
        statement.Execute(values);
    }

    /// <summary>The descriptor in a column, without a copy: it is valid until the next row is read.</summary>
    public ReadOnlySpan<byte> Descriptor(SqliteDataReader row, int column) =>
        raw.sqlite3_column_blob(row.Handle, column) is { Length: SceneDescriptor.Length } bytes ? bytes : throw Damaged();

    public void Dispose() => connection.Dispose();

    public BadInputException Damaged(Exception? cause = null) =>
        new($"The database {Path} is damaged. Restore it from a backup, or delete it and add the folders again.", cause);

    private static DatabaseFile Connect(string path, SqliteOpenMode mode)
    {
        var file = new DatabaseFile(path, mode);
        try
        {
            return file.Guard(() =>
            {
                file.connection.Open();

                // SQLite waits for a lock this long and keeps its place in line. The library then tries again, up to its own timeout.
                file.Execute("PRAGMA busy_timeout = 1000; PRAGMA trusted_schema = OFF");
                Schema.Require(file, mayCreate: mode != SqliteOpenMode.ReadWrite);
                return file;
            });
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (SqliteException error)
        {
            throw error.SqliteErrorCode switch
            {
                raw.SQLITE_NOTADB => Schema.Foreign(Path),
                raw.SQLITE_CORRUPT or raw.SQLITE_ERROR or raw.SQLITE_CONSTRAINT => Damaged(error),
                _ => new CompletionException(
                    $"Cannot use the database {Path}: {error.Message} Check its permissions and the free space.", error),
            };
        }
    }
}
