using Completion.Algorithms.Scenes;

namespace Completion.Database;

/// <summary>The stored format. A change to it needs a new <see cref="Format"/>, and a way to read the old one.</summary>
internal static class Schema
{
    public const int Format = 1;

    /// <summary>"Cmpl", in the place that SQLite keeps for telling whose file it is.</summary>
    private const int ApplicationId = 0x436D706C;

    private const string Tables = """
        CREATE TABLE about (descriptor TEXT NOT NULL, descriptor_version INTEGER NOT NULL, revision TEXT NOT NULL);

        -- A root is known by its full path, and by the way to it from the database, in case the two move together.
        CREATE TABLE roots (id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, relative_path TEXT NOT NULL);

        -- Files with the same pixels share a photo. Paths have forward slashes; times are in 100 ns since the year 1, UTC.
        CREATE TABLE files (
            root INTEGER NOT NULL, path TEXT NOT NULL, size INTEGER NOT NULL, modified INTEGER NOT NULL, photo INTEGER NOT NULL,
            PRIMARY KEY (root, path)) WITHOUT ROWID;
        CREATE INDEX files_of_photo ON files (photo);

        CREATE TABLE photos (
            id INTEGER PRIMARY KEY, digest INTEGER NOT NULL UNIQUE, width INTEGER NOT NULL, height INTEGER NOT NULL,
            list INTEGER NOT NULL);

        -- The key is list << 32 | photo, so the descriptors of a list lie together. List 0 holds those not yet sorted.
        CREATE TABLE descriptors (key INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
        CREATE TABLE lists (id INTEGER PRIMARY KEY, centre BLOB NOT NULL, retired INTEGER NOT NULL);

        CREATE TRIGGER last_file_gone AFTER DELETE ON files WHEN NOT EXISTS (SELECT 1 FROM files WHERE photo = old.photo)
        BEGIN
            DELETE FROM descriptors WHERE key = (SELECT list << 32 | id FROM photos WHERE id = old.photo);
            DELETE FROM photos WHERE id = old.photo;
        END;
        """;

    /// <summary>Refuses any file but a database that this version can read, without writing to it.</summary>
    public static void Require(DatabaseFile file, bool mayCreate)
    {
        if (mayCreate && IsBlank(file))
        {
            file.Execute("PRAGMA page_size = 16384");
            file.Write(() => Create(file));
        }

        if (file.Number("PRAGMA application_id") != ApplicationId)
        {
            throw Foreign(file.Path);
        }

        if (file.Number("PRAGMA user_version") is not Format and long format)
        {
            throw new BadInputException(
                $"The database {file.Path} has format {format}, newer than this program's {Format}. Upgrade Completion.");
        }

        if (file.Query("SELECT descriptor || ' ' || descriptor_version FROM about", row => row.GetString(0)) is not [var descriptor])
        {
            throw file.Damaged();
        }

        if (descriptor != $"{SceneDescriptor.Name} {SceneDescriptor.Version}")
        {
            throw new BadInputException($"The database {file.Path} holds descriptors of another kind ({descriptor}). "
                + "Upgrade Completion, or add the folders to a new database.");
        }
    }

    public static BadInputException Foreign(string path) =>
        new($"{path} is not a Completion database, or is damaged. Name a folder, or a file made by `completion db add`.");

    private static bool IsBlank(DatabaseFile file) => file.Number("SELECT count(*) FROM sqlite_schema") == 0;

    private static void Create(DatabaseFile file)
    {
        // Another process may have been quicker.
        if (IsBlank(file))
        {
            file.Execute($"{Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Format}");
            file.Execute("INSERT INTO about VALUES ($1, $2, '')", SceneDescriptor.Name, SceneDescriptor.Version);
        }
    }
}
