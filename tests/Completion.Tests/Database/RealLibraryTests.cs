using System.Diagnostics;
using Completion.Database.Storage;

namespace Completion.Tests.Database;

public sealed class RealLibraryTests : LibraryTest
{
    [Fact]
    public void Previews_and_deleted_photos_are_left_out()
    {
        string[] places =
        [
            "@eaDir/0.png/SYNOPHOTO_THUMB_XL.png", "#recycle/old.png", "$Recycle.Bin/S-1-5/$R1.png", "._0.png",
            "0-completed.png", "0-completed-2.png",
            "Lightroom/My Previews.lrdata/1.png", "Mine.photoslibrary/resources/derivatives/1.png", "Mine.photoslibrary/originals/1.png",
        ];
        Array.ForEach(places, place => Put($"photos/{place}", Scene(9)));

        Assert.Equal(7, Add("photos").Added);
        Assert.Contains("photos/Mine.photoslibrary/originals/1.png", Search(Scene(99)));
    }

    [Theory]
    [InlineData("SCANS", 7)]
    [InlineData("*.jpg", 8)]
    [InlineData("2020/scans/", 8)]
    [InlineData("/scans", 8)]
    [InlineData("photos/scans", 8)]
    [InlineData("**/scans/**", 7)]
    public void What_is_excluded_goes_and_stays_out(string pattern, int files)
    {
        Put("photos/scans/6.png", Scene(6));
        Put("photos/2020/scans/7.png", Scene(7));
        Put("photos/2020/8.jpg", Scene(8));
        Add("photos");

        Folder.Run("db", "add", "a.db", "--exclude", pattern, "photos").ShouldSucceed();

        Assert.Equal((files, files), (Update().Unchanged, Summarize().Files));
    }

    [Fact]
    public void Removing_forgets_a_folder_that_is_gone_or_a_part_of_one_and_deletes_no_photo()
    {
        Put("more/6.png", Scene(6));
        Put("photos/private/7.png", Scene(7));
        Put("photos/private2/8.png", Scene(8));
        Add("photos", "more");
        Directory.Delete(Folder["more"], recursive: true);

        Folder.Run("db", "remove", "a.db", "more", "photos/private").ShouldSucceed();
        Folder.Run("db", "remove", "a.db", "photos/privat").ShouldFail(2, "privat is not in the database");

        Assert.Equal((7, 7, 1), (Update().Unchanged, Summarize().Photos, Summarize().Roots.Count));
        Assert.True(File.Exists(Folder["photos/private/7.png"]));
    }

    [Fact]
    public void Two_drives_can_take_turns_at_one_path()
    {
        Add("photos");
        Directory.Move(Folder["photos"], Folder["first"]);
        Array.ForEach([0, 1, 2], name => Put($"photos/{name}.png", Make.Photo(100, 80, 20 + name)));

        Assert.Equal([Folder["photos"]], Update().Replaced);
        Assert.Equal(6, Summarize().Photos);
        Assert.Equal((3, 9), (Add("photos").Added, Summarize().Photos));

        Directory.Move(Folder["photos"], Folder["second"]);
        Directory.Move(Folder["first"], Folder["photos"]);
        Assert.Equal((6, 9), (Update().Unchanged, Summarize().Photos));
    }

    [Fact]
    public void A_library_whose_files_were_all_rewritten_is_not_another_drive()
    {
        Add("photos");
        Array.ForEach(Directory.GetFiles(Folder["photos"]), path => File.AppendAllText(path, "more metadata"));

        Assert.Equal((6, 1), (Update().Changed, Summarize().Roots.Count));
    }

    [Fact]
    public void A_tilde_is_the_home_folder()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The home folder cannot be set.");
        string[][] commands =
        [
            ["add", "~/a.db", "~/photos"], ["update", "~/a.db"], ["info", "~/a.db"],
            ["search", "~/a.db", "--image", "~/photos/0.png", "--sheet", "~/sheet.jpg"], ["remove", "~/a.db", "~/photos"],
        ];
        foreach (string[] command in commands)
        {
            ProcessStartInfo start = Executable.Command(Folder, ["db", .. command]);
            start.Environment["HOME"] = Folder.Root;
            Executable.Finish(Process.Start(start)!).ShouldSucceed();
        }

        Assert.Equal((true, false), (File.Exists(Folder["sheet.jpg"]), Directory.Exists(Folder["~"])));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_lock_is_announced_and_waited_for_but_not_for_ever(bool isReleased)
    {
        Add("photos");
        using var holder = DatabaseFile.Open(Folder["a.db"]);
        using var waiter = DatabaseFile.Open(Folder["a.db"], message =>
        {
            Warnings.Add(message);
            holder.Execute(isReleased ? "ROLLBACK" : "");
        });
        waiter.Waiting += _ => waiter.Patience = TimeSpan.Zero;
        holder.Execute("BEGIN EXCLUSIVE");

        Exception? failure = Record.Exception(() => Summary.Of(waiter));

        Assert.Contains("Waiting", Assert.Single(Warnings));
        Assert.Equal(isReleased ? null : typeof(DatabaseBusyException), failure?.GetType());
    }
}
