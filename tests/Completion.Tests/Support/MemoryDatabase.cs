namespace Completion.Tests.Support;

/// <summary>Offers its photos in the order given, named 0, 1 and so on. A null one has gone missing.</summary>
internal sealed class MemoryDatabase(params Image?[] photos) : IPhotoDatabase
{
    public IReadOnlyList<Scene> Search(SceneQuery query) =>
        [.. photos.Select((photo, i) => new Scene($"{i}", photo?.Width ?? 100, photo?.Height ?? 100, Distance: 0.5))];

    public Image Load(Scene scene, int width, int height) =>
        photos[scene.Path[0] - '0'] ?? throw new BadInputException($"{scene.Path} has gone.");

    public string Fingerprint() => $"{photos.Length}";
}
