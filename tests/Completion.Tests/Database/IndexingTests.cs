using Completion.Database;
using Completion.Database.Indexing;
using Completion.Files;

namespace Completion.Tests.Database;

public sealed class IndexingTests : LibraryTest
{
    private static readonly Image Stranger = Scene(99);

    [Fact]
    public void Adding_goes_into_subfolders_lists_what_it_cannot_read_and_writes_nothing_there()
    {
        Put("photos/it's; a/déjà \"vu\"/6.JPG".Replace('"', OperatingSystem.IsWindows() ? '_' : '"'), Scene(6));
        Put("photos/.thumbnails/7.png", Scene(7));
        Folder.Write("photos/notes.txt", "not a photo");
        Folder.Write("photos/broken.jpg", "not a photo");
        string[] before = Directory.GetFileSystemEntries(Folder["photos"], "*", SearchOption.AllDirectories);

        Indexer indexer = Add("photos");

        Assert.Equal((7, 7), (indexer.Added, Search(Stranger).Length));
        Assert.Contains("broken.jpg", Assert.Single(indexer.Unreadable));
        Assert.Equal(before, Directory.GetFileSystemEntries(Folder["photos"], "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void Links_are_followed_and_loops_end()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        Put("elsewhere/6.png", Scene(6));
        Directory.CreateSymbolicLink(Folder["photos/more"], "../elsewhere");
        Directory.CreateSymbolicLink(Folder["elsewhere/back"], Folder["photos"]);
        Directory.CreateSymbolicLink(Folder["photos/here"], ".");
        File.CreateSymbolicLink(Folder["photos/self.jpg"], "self.jpg");

        Assert.Equal(7, Add("photos").Added);
        Assert.Contains("photos/more/6.png", Search(Stranger));
    }

    [Fact]
    public void Copies_count_once_and_a_photo_stays_until_its_last_file_goes()
    {
        Put("photos/copy.tif", Scene(0));
        Add("photos");
        Assert.Equal((6, 7), (Summarize().Photos, Summarize().Files));

        File.Delete(Folder["photos/0.png"]);
        Update();
        Assert.Contains("photos/copy.tif", Search(Stranger));

        File.Delete(Folder["photos/copy.tif"]);
        Update();
        Assert.Equal((5, 5), (Summarize().Photos, Search(Stranger).Length));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Updating_notices_new_changed_moved_and_deleted_files()
    {
        Add("photos");
        Put("photos/new/6.png", Scene(6));
        Put("photos/1.png", Scene(7));
        File.Move(Folder["photos/2.png"], Folder["photos/new/2.png"]);
        File.Delete(Folder["photos/3.png"]);

        Indexer indexer = Update();

        Assert.Equal((1, 1, 1, 1, 3), (indexer.Added, indexer.Changed, indexer.Moved, indexer.Removed, indexer.Unchanged));
        Assert.Equal(
            ["0.png", "4.png", "5.png", "new/2.png", "new/6.png"],
            Search(Scene(7)).Select(path => path["photos/".Length..]).Order());
    }

    [Fact]
    public void Adding_again_writes_nothing()
    {
        Folder.Write("photos/broken.jpg", "not a photo");
        Add("photos");
        byte[] before = File.ReadAllBytes(Folder["a.db"]);

        Assert.Equal(6, Add("photos/").Unchanged);
        Assert.Equal(before, File.ReadAllBytes(Folder["a.db"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_unplugged_drive_is_not_a_deletion(bool leavesMountPoint)
    {
        Add("photos");
        Directory.Move(Folder["photos"], Folder["unplugged"]);
        if (leavesMountPoint)
        {
            Directory.CreateDirectory(Folder["photos"]);
        }

        Assert.Equal([Folder["photos"]], Update().Offline);
        Assert.Equal(6, Summarize().Photos);
    }

    [Fact]
    public void A_drive_mounted_on_a_subfolder_is_remembered_on_its_own()
    {
        Put("photos/media/drive/6.png", Scene(6));
        Put("photos/.hidden/7.png", Scene(7));
        Put("outside/8.png", Scene(8));
        Folder.Write("photos/papers/notes.txt", "not a photo");
        string[] drives = ["photos", "photos/media/drive", "photos/.hidden", "photos/papers", "outside"];
        MountPoints.AddRange(drives.Select(drive => Links.Follow(Folder[drive])));
        Assert.Equal(7, Add("photos").Added);
        Assert.Equal([6, 1], Summarize().Roots.Select(root => root.Files));

        Directory.Move(Folder["photos/media/drive"], Folder["unplugged"]);
        Assert.Equal([Path.GetFullPath(Folder["photos/media/drive"])], Update().Offline);
        Assert.Equal(7, Summarize().Photos);

        Directory.Move(Folder["unplugged"], Folder["photos/media/drive"]);
        Assert.Equal(7, Update().Unchanged);
    }

    [Fact]
    public void A_drive_behind_a_link_is_not_a_deletion_either()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making links needs a privilege.");
        Put("drive/6.png", Scene(6));
        Directory.CreateSymbolicLink(Folder["photos/drive"], Folder["drive"]);
        Add("photos");
        Directory.Move(Folder["drive"], Folder["unplugged"]);

        Assert.Equal((0, 7), (Update().Removed, Summarize().Photos));
    }

    [Fact]
    public void A_moved_library_is_recognised_when_it_is_added()
    {
        Add("photos");
        Directory.Move(Folder["photos"], Folder["moved"]);

        Assert.Equal(6, Add("moved").Unchanged);
        Assert.Equal(Folder["moved"], Assert.Single(Summarize().Roots).Root.Folder);
    }

    [Fact]
    public void A_library_that_moves_with_its_database_needs_nothing()
    {
        Add("photos");
        Directory.CreateDirectory(Folder["moved"]);
        Directory.Move(Folder["photos"], Folder["moved/photos"]);
        File.Move(Folder["a.db"], Folder["moved/a.db"]);

        Assert.Contains("moved/photos/3.png", Search(Stranger, database: "moved/a.db"));
    }

    [Fact]
    public void A_folder_is_indexed_on_first_use_kept_up_to_date_and_reindexed_if_the_cache_is_damaged()
    {
        Assert.Equal(6, Search(Stranger, database: "photos").Length);
        Put("photos/6.png", Scene(6));
        Assert.Equal(7, Search(Stranger, database: "photos").Length);
        File.WriteAllText(Assert.Single(Directory.GetFiles(Folder["cache"])), "damaged beyond all recognition");
        Assert.Equal(7, Search(Stranger, database: "photos").Length);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_folder_is_indexed_in_memory_if_the_cache_cannot_be_written()
    {
        Folder.Write("cache", "a file in the folder's place");

        Assert.Equal(6, Search(Stranger, database: "photos").Length);
        Assert.Contains("XDG_CACHE_HOME", Assert.Single(Warnings));
    }

    [Fact]
    public void The_fingerprint_changes_with_the_content_and_only_then()
    {
        string Fingerprint()
        {
            using var photos = PhotoDatabase.Open(Folder["photos"], _ => { }, Warnings.Add, Folder["cache"]);
            return photos.Fingerprint();
        }

        string first = Fingerprint();
        Assert.Equal(first, Fingerprint());
        File.Delete(Folder["photos/0.png"]);
        Assert.NotEqual(first, Fingerprint());
    }
}
