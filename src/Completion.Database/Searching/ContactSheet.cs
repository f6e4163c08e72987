using Completion.Algorithms.Imaging;
using Completion.Files;

namespace Completion.Database;

/// <summary>A query, with its hole outlined, and then its matches in reading order, on one picture.</summary>
internal static class ContactSheet
{
    private const int TileSide = 240, Gap = 6, LeastColumns = 4;
    private const float Background = 0.15f;

    public static void Write(SceneQuery query, IReadOnlyList<Scene> matches, string path, Action<string> warn)
    {
        Raster first = Drawing.Preview(query.Photo, query.Photo.Frame, TileSide);
        if (query.Hole is { } hole)
        {
            Grid<float> covered = Resample.Coverage(hole, hole.Frame, first.Width, first.Height);
            first.Outline(covered.Map(share => share > 0.5f), Drawing.Red);
        }

        Raster[] tiles = [first, .. Cores.Map(matches, match => Tile(match, query.Photo, warn))];
        int columns = Math.Min(tiles.Length, Math.Max(LeastColumns, (int)Math.Ceiling(Math.Sqrt(tiles.Length))));
        int across = tiles.Max(tile => tile.Width) + Gap, down = tiles.Max(tile => tile.Height) + Gap;
        var sheet = new Raster(columns * across + Gap, (tiles.Length + columns - 1) / columns * down + Gap, 3);
        for (int c = 0; c < sheet.Channels; c++)
        {
            Array.Fill(sheet[c].Values, Background);
            foreach (var (i, tile) in tiles.Index())
            {
                int left = i % columns * across + (across + Gap - tile.Width) / 2;
                int top = i / columns * down + (down + Gap - tile.Height) / 2;
                sheet[c].Paste(tile[c], left, top);
            }
        }

        PictureWriter.Write(sheet, path, query.Photo);
    }

    private static Raster Tile(Scene match, Image query, Action<string> warn)
    {
        try
        {
            Image photo = PhotoReader.ReadReduced(match.Path, TileSide, TileSide);
            return Drawing.Preview(query.Channels < 3 ? photo : ColorProfiles.Convert(photo, query), photo.Frame, TileSide);
        }
        catch (BadInputException error)
        {
            warn(error.Message);
            return new Raster(1, 1, 3);
        }
    }
}
