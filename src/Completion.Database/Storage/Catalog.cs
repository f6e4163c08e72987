using System.IO.Hashing;

namespace Completion.Database;

/// <summary>A file under a root. If its size and time are as they were, so is its content.</summary>
internal readonly record struct FileEntry(string Path, long Size, long Modified);

/// <summary>A photo's upright size and its descriptor.</summary>
internal sealed record Look(int Width, int Height, byte[] Descriptor)
{
    /// <summary>The same for files with the same pixels, whatever their metadata.</summary>
    public long Digest => (long)XxHash3.HashToUInt64(Descriptor, seed: (long)Width << 32 | (uint)Height);
}

/// <summary>The files of one root, and the photos in them.</summary>
internal sealed class Catalog(DatabaseFile file, Root root)
{
    public List<FileEntry> Entries() => file.Query(
        "SELECT path, size, modified FROM files WHERE root = $1",
        row => new FileEntry(row.GetString(0), row.GetInt64(1), row.GetInt64(2)),
        root.Id);

    /// <summary>Stores what each file holds now, or forgets a file that holds no photo any more.</summary>
    public void Put(IEnumerable<(FileEntry Entry, Look? Look)> described) => file.Write(() =>
    {
        using Statement delete = file.Prepare("DELETE FROM files WHERE root = $1 AND path = $2"),
            find = file.Prepare("SELECT id FROM photos WHERE digest = $1"),
            addPhoto = file.Prepare("INSERT INTO photos (digest, width, height, list) VALUES ($1, $2, $3, 0) RETURNING id"),
            addDescriptor = file.Prepare("INSERT INTO descriptors VALUES ($1, $2)"),
            addFile = file.Prepare("INSERT INTO files VALUES ($1, $2, $3, $4, $5)");
        foreach (var (entry, look) in described)
        {
            delete.Execute(root.Id, entry.Path);
            if (look is not null)
            {
                if (find.Number(look.Digest) is not long photo)
                {
                    photo = addPhoto.Number(look.Digest, look.Width, look.Height)!.Value;
                    addDescriptor.Execute(photo, look.Descriptor);
                }

                addFile.Execute(root.Id, entry.Path, entry.Size, entry.Modified, photo);
            }
        }
    });

    public void Move(IEnumerable<(string From, string To)> moves) => file.Write(() =>
    {
        using Statement move = file.Prepare("UPDATE OR IGNORE files SET path = $3 WHERE root = $1 AND path = $2");
        foreach (var (from, to) in moves)
        {
            move.Execute(root.Id, from, to);
        }
    });
}
