using System.Diagnostics;
using System.Text.Json;
using Completion.Database;
using Completion.Database.Indexing;
using Completion.Database.Storage;
using Completion.Files;

namespace Completion.Tests.Database;

/// <summary>Through the real program.</summary>
public sealed class DbCommandTests : LibraryTest
{
    [Fact]
    public void Add_info_and_search_work_together()
    {
        Folder.Write("photos/broken.jpg", "not a photo");
        PhotoWriter.Write(Make.Boxes(160, 120, new Rect(10, 10, 40, 40)), Folder["mask.png"]);

        Outcome added = Folder.Run("db", "add", "a.db", "photos").ShouldSucceed();
        Outcome info = Folder.Run("db", "info", "a.db").ShouldSucceed();
        Outcome found = Folder.Run("db", "search", "a.db", "--image", "photos/0.png", "--mask", "mask.png",
            "--top", "3", "--json", "--sheet", "sheet.jpg").ShouldSucceed();

        Assert.Matches("6 added.* 1 unreadable", added.Output);
        Assert.Contains("broken.jpg", added.Errors);
        Assert.Matches(@"photos +6\n(.*\n)*descriptor +gist-lab", info.Output.ReplaceLineEndings("\n"));
        JsonElement[] matches = [.. JsonElement.Parse(found.Output).EnumerateArray()];
        double[] distances = [.. matches.Select(match => match.GetProperty("distance").GetDouble())];
        Assert.Equal(3, matches.Length);
        Assert.Equal(distances.Order(), distances);
        Assert.All(matches, match => Assert.Matches(@"[1-5]\.png$", match.GetProperty("path").GetString()));
        var (width, height) = PhotoReader.ReadSize(Folder["sheet.jpg"]);
        Assert.Equal((2, 2), (width / 160, height / 120));
    }

    [Fact]
    public void An_add_can_be_searched_while_it_runs_and_resumed_after_a_kill()
    {
        int total = AddMany();
        using (Process adding = StartAdding())
        {
            while (!adding.HasExited && PhotosSoFar() == 0)
            {
                Thread.Sleep(5);
            }

            Assert.NotEmpty(Search(Scene(99)));
            adding.Kill();
            adding.WaitForExit();
        }

        long kept = Summarize().Files;
        Indexer resumed = Add("photos");

        Assert.InRange(kept, 1, total - 1);
        Assert.Equal((kept, total - kept), (resumed.Unchanged, resumed.Added));
    }

    [Fact]
    public void Two_adds_at_once_give_one_sound_database()
    {
        int total = AddMany(300);

        foreach (Process adding in new[] { StartAdding(), StartAdding() })
        {
            Executable.Finish(adding).ShouldSucceed();
        }

        Assert.Equal((7, total), (Summarize().Photos, Summarize().Files));
    }

    [Theory]
    [InlineData("newer", "Upgrade")]
    [InlineData("other descriptor", "another kind")]
    [InlineData("cut short", "damaged")]
    [InlineData("overwritten", "damaged")]
    [InlineData("a photo", "not a Completion database")]
    [InlineData("another program's", "not a Completion database")]
    public void A_damaged_or_newer_file_is_refused_and_left_untouched(string fault, string phrase)
    {
        Add("photos");
        Put("photos/6.png", Scene(6));
        using (var file = DatabaseFile.Open(Folder["a.db"]))
        {
            file.Execute(fault switch
            {
                "newer" => "PRAGMA user_version = 99",
                "other descriptor" => "UPDATE about SET descriptor_version = 99",
                "another program's" => "PRAGMA application_id = 0",
                _ => "",
            });
        }

        byte[] bytes = File.ReadAllBytes(Folder[fault == "a photo" ? "photos/0.png" : "a.db"]);
        bytes = fault switch
        {
            "cut short" => bytes[..(bytes.Length / 2)],
            "overwritten" => [.. bytes[..^33_000], .. new byte[33_000]],
            _ => bytes,
        };
        File.WriteAllBytes(Folder["a.db"], bytes);

        Folder.Run("db", "add", "a.db", "photos").ShouldFail(2, "a.db", phrase);
        Assert.Contains(phrase, Assert.Throws<BadInputException>(() => Search(Scene(99))).Message);
        Assert.Equal(bytes, File.ReadAllBytes(Folder["a.db"]));
    }

    [Fact]
    public void A_mistake_leaves_no_database_behind()
    {
        Folder.Run("db", "add", "a.db", "fotos").ShouldFail(2, "fotos does not exist");
        Folder.Run("db", "update", "a.db").ShouldFail(2, "a.db does not exist");

        Assert.False(File.Exists(Folder["a.db"]));
    }

    /// <summary>The kept file indexes Scene(0) to Scene(5) in "photos" beside it. It also pins what descriptors mean.</summary>
    [Fact]
    public void A_kept_database_of_format_1_still_opens()
    {
        File.Copy(Repository.File("tests/Completion.Tests/Database/format-1.db"), Folder["a.db"]);
        Put("photos/4.png", Scene(99));

        using var photos = PhotoDatabase.Open(Folder["a.db"], _ => { }, Warnings.Add);
        Scene nearest = photos.Search(new SceneQuery(Scene(4), 1))[0];

        Assert.Equal((Folder["photos/4.png"], 160, 120), (nearest.Path, nearest.Width, nearest.Height));
        Assert.InRange(nearest.Distance, 0, 0.001);
    }

    private int AddMany(int copies = 3000)
    {
        string first = Put("first.jpg", Make.Photo(32, 32, seed: 1));
        for (int i = 0; i < copies; i++)
        {
            File.Copy(first, Folder[$"photos/copy{i}.jpg"]);
        }

        return copies + 6;
    }

    private Process StartAdding() => Process.Start(Executable.Command(Folder, "db", "add", "a.db", "photos", "--threads", "1"))!;

    private long PhotosSoFar()
    {
        try
        {
            return Summarize().Photos;
        }
        catch (BadInputException error) when (error.Message.Contains("does not exist"))
        {
            return 0;
        }
    }
}
