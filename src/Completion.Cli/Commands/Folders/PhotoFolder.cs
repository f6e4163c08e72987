using System.Text.RegularExpressions;
using Completion.Engine;
using Completion.Files;

namespace Completion.Cli.Commands.Folders;

/// <summary>The photos of a folder, with the masks that go with them and the names of their results.</summary>
internal sealed partial class PhotoFolder
{
    private static readonly StringComparer AnyCase = StringComparer.OrdinalIgnoreCase;

    private readonly string? mask;
    private readonly ILookup<string, string>? masksByName;

    /// <summary><paramref name="mask"/> is one file for every photo, a folder of masks, or null.</summary>
    public PhotoFolder(string folder, string? mask)
    {
        this.mask = mask;
        List<string> files = [.. FilesIn(folder)];
        var sidecars = files.Select(InfraredSidecar.Of).ToHashSet(StringComparer.OrdinalIgnoreCase);
        InfraredPlanes = files.RemoveAll(sidecars.Contains);
        if (!Directory.Exists(mask))
        {
            Photos = [.. files.Where(photo => mask is null || !FileIdentity.AreSame(photo, mask))];
            return;
        }

        var names = new HashSet<string>(files.Select(file => Path.GetFileName(file)), AnyCase);
        var known = new HashSet<string>(names.Concat(files.Select(Stem)), AnyCase);

        // In one folder, only their names tell masks from photos.
        bool isShared = FileIdentity.AreSame(folder, mask);
        string PhotoName(string file) => !isShared && known.Contains(Stem(file)) ? Stem(file) : WithoutMaskSuffix(Stem(file), known);
        bool IsMask(string file) => PhotoName(file) != Stem(file) || names.Contains(Stem(file));

        Photos = [.. files.Where(file => !isShared || !IsMask(file))];
        masksByName = FilesIn(mask).Where(file => !isShared || IsMask(file)).ToLookup(PhotoName, AnyCase);
    }

    public IReadOnlyList<string> Photos { get; }

    /// <summary>How many files are no photos, but the infrared planes of others.</summary>
    public int InfraredPlanes { get; }

    public string? MaskFor(string photo)
    {
        if (masksByName is null)
        {
            return mask;
        }

        string name = Path.GetFileName(photo), stem = Stem(photo);
        List<string> found = [.. masksByName[stem], .. masksByName[name]];
        return found switch
        {
            [var only] => only,
            [] => throw new BadInputException($"'{Paths.Short(mask!)}' has no mask for it. Name one {stem}-mask.png."),
            _ => found.Find(file => Path.GetFileName(file) == name)
                ?? throw new BadInputException($"Several masks match it: {string.Join(", ", found.Select(Path.GetFileName))}. Keep one."),
        };
    }

    /// <summary>Each photo's result keeps its name or gets another ending. The old one then stays only to keep two names apart.</summary>
    public Dictionary<string, string> ResultNames(bool arePhotos)
    {
        string Wanted(string photo) => Stem(photo) + (arePhotos ? EndingFor(photo) : ".png");

        // Those that keep their names choose first, or the result of a.gif would be taken for that of a.png, or replace a.png itself.
        var (names, taken) = (new Dictionary<string, string>(), new HashSet<string>(AnyCase));
        foreach (string photo in Photos.OrderBy(photo => Wanted(photo) != Path.GetFileName(photo)))
        {
            string name = Wanted(photo);
            while (!taken.Add(name))
            {
                name = Path.ChangeExtension(name, Path.GetExtension(photo) + Path.GetExtension(name));
            }

            names[photo] = name;
        }

        return names;
    }

    /// <summary>
    /// A phone's HEIC becomes a JPEG, as phones export it. What else cannot be written, or only with loss, becomes a PNG.
    /// </summary>
    private static string EndingFor(string photo) =>
        PhotoFormat.Heic.Names(photo) ? ".jpg"
        : PhotoFormat.ByEnding(photo) is { } format && format != PhotoFormat.Gif && format != PhotoFormat.Avif ? Path.GetExtension(photo)
        : ".png";

    /// <summary>
    /// Windows does not count a name with a leading dot as hidden, and a Mac leaves a "._" file beside each photo on a card.
    /// </summary>
    private static IEnumerable<string> FilesIn(string folder) => Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
        .Where(file => !Path.GetFileName(file).StartsWith('.') && PhotoReader.HasPhotoExtension(file))
        .Order(StringComparer.Ordinal);

    /// <summary>
    /// a.mask, a-mask and a_mask are all for a. So is a_mask001, as LaMa's data sets have it, but only if there is such a photo.
    /// </summary>
    private static string WithoutMaskSuffix(string stem, HashSet<string> photos) =>
        MaskSuffix().Match(stem) is { Success: true } suffix && (!suffix.Groups["number"].Success || photos.Contains(stem[..suffix.Index]))
            ? stem[..suffix.Index]
            : stem;

    [GeneratedRegex(@"[._-]mask(?<number>[._-]?\d+)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MaskSuffix();

    private static string Stem(string path) => Path.GetFileNameWithoutExtension(path);
}
