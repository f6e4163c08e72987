using System.Globalization;
using Completion.Database;
using Completion.Database.Storage;
using Completion.Files;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Metadata.Profiles.Exif;
using SixLabors.ImageSharp.PixelFormats;
using Image = Completion.Sdk.Image;

namespace Completion.Tests.Database;

public sealed class NearbyTests : LibraryTest
{
    private static readonly DateTime Noon = new(2024, 5, 1, 12, 0, 0);

    [Fact]
    public void Photos_of_the_same_hour_place_or_folder_come_first_however_they_look()
    {
        string own = Shoot("trip/IMG_5.jpg", Scene(10), Noon, metresNorth: 0);
        Shoot("phone/soon.jpg", Scene(11), Noon.AddSeconds(20));
        Shoot("phone/before.jpg", Scene(12), Noon.AddMinutes(-9));
        Shoot("phone/evening.jpg", Scene(13), Noon.AddHours(7));
        Shoot("old/here.jpg", Scene(14), Noon.AddYears(-3), metresNorth: 60);
        Shoot("old/elsewhere.jpg", Scene(15), Noon.AddYears(-3), metresNorth: 900);
        Put("trip/IMG_6.png", Scene(16));
        Put("trip/IMG_5/deeper.png", Scene(17));
        Add("photos", "trip", "phone", "old");

        Assert.Equal(["IMG_6.png", "before.jpg", "here.jpg", "soon.jpg"], Nearby(Read(own)).Take(4).Order(StringComparer.Ordinal));
        Assert.InRange(Nearby(Read(own)).Length, 4, 5);
    }

    [Fact]
    public void A_photo_without_metadata_borrows_that_of_its_file_in_the_database()
    {
        Shoot("trip/a.jpg", Scene(10), Noon);
        Shoot("phone/soon.jpg", Scene(11), Noon.AddSeconds(20));
        Add("photos", "trip", "phone");

        Assert.Equal("soon.jpg", Nearby(Scene(10))[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Frames_of_a_burst_stay_and_the_photo_and_its_earlier_results_go(bool hasTimes)
    {
        var place = Image.From(Shots.Read("badlands8").Crop(Shots.Photo.Frame), 8);
        Image Frame(int seed) => place.WithNoise(hasTimes ? 0 : 4, seed);
        Image photo = Read(Shoot("burst/1.jpg", Frame(1).WithThing(new Rect(180, 120, 40, 40)), hasTimes ? Noon : null));
        Shoot("burst/2.jpg", Frame(2), hasTimes ? Noon.AddSeconds(1) : null);
        Image result = photo.With(new Patch(photo.Frame, Make.Landscape(Shots.Width, Shots.Height, 1), Shots.Hole));
        Put("burst/1-done.png", result);
        Put("burst/1-done.jpg", result);
        Put("burst/1-mailed.jpg", result, quality: 50);
        Add("burst");

        Assert.Equal(["burst/2.jpg"], Search(photo, Shots.Hole));
    }

    [Fact]
    public void Format_1_is_searched_as_it_is_and_upgraded_without_loss_by_the_first_write()
    {
        string kept = Repository.File("tests/Completion.Tests/Database/format-1.db");
        File.Copy(kept, Folder["a.db"]);
        string[] before = Search(Scene(99));
        Assert.Equal(6, Nearby(Scene(0)).Length + 1);
        Assert.Equal(File.ReadAllBytes(kept), File.ReadAllBytes(Folder["a.db"]));

        using (var file = DatabaseFile.Open(Folder["a.db"]))
        {
            Schema.Upgrade(file);
            Assert.Equal(Schema.Format, Schema.FormatOf(file));
        }

        Assert.Equal((6, 6), (Summarize().Photos, before.Length));
        Assert.Equal(before, Search(Scene(99)));
    }

    [Fact]
    public void An_update_reads_the_times_that_format_1_did_not_hold()
    {
        Shoot("phone/soon.jpg", Scene(11), Noon.AddSeconds(20));
        Add("photos", "phone");
        using (var file = DatabaseFile.Open(Folder["a.db"]))
        {
            file.Execute("UPDATE files SET taken = NULL, is_capture_read = 0");
        }

        Assert.Equal(7, Update().Unchanged);
        Assert.Equal(["soon.jpg"], Nearby(Read(Shoot("own.jpg", Scene(10), Noon)), count: 0));
    }

    [Fact]
    public void A_kept_database_of_format_2_still_opens()
    {
        File.Copy(Repository.File("tests/Completion.Tests/Database/format-2.db"), Folder["a.db"]);

        Assert.Equal(["3.png"], Nearby(Read(Shoot("own.jpg", Scene(10), Noon)), count: 0));
    }

    private static Image Read(string path) => PhotoReader.Read(path, _ => { });

    private string[] Nearby(Image photo, int count = 1)
    {
        using var photos = PhotoDatabase.Open(Folder["a.db"], _ => { }, Warnings.Add);
        return [.. photos.Search(new SceneQuery(photo, count) { IncludesNearby = true }).Select(scene => Path.GetFileName(scene.Path))];
    }

    private string Shoot(string name, Image photo, DateTime? time, double? metresNorth = null)
    {
        using var picture = SixLabors.ImageSharp.Image.LoadPixelData<Rgb24>(photo.Samples(), photo.Width, photo.Height);
        ExifProfile exif = picture.Metadata.ExifProfile = new ExifProfile();
        exif.SetValue(ExifTag.DateTimeOriginal, time?.ToString("yyyy:MM:dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "");
        if (metresNorth is double metres)
        {
            exif.SetValue(ExifTag.GPSLatitude, [new Rational(48), new Rational(8), new Rational((uint)(100 + 100 * metres / 30.9), 100)]);
            exif.SetValue(ExifTag.GPSLatitudeRef, "N");
            exif.SetValue(ExifTag.GPSLongitudeRef, "E");
            exif.SetValue(ExifTag.GPSLongitude, [new Rational(11), new Rational(34), new Rational(5)]);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(Folder[name])!);
        picture.SaveAsJpeg(Folder[name], new JpegEncoder { Quality = 92 });
        return Folder[name];
    }
}
