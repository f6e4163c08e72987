namespace Completion.Algorithms.Copying.Layers;

/// <summary>A hole's layers, from full size down to one where a single patch reaches from the border to the middle.</summary>
internal sealed class Pyramid
{
    private const float LeastDepth = 7;
    private const int LeastSide = 32, LeastSamples = 16;

    private readonly List<Layer> layers = [];

    public Pyramid(Site site)
    {
        var (texels, hole, usable) = (Texels.From(site.Pixels, site.Unknown), site.Hole, site.Usable);
        layers.Add(new Layer(texels, hole, usable, level: 0));
        while (Coarsest.Deepest > LeastDepth && Math.Min(texels.Width, texels.Height) >= LeastSide)
        {
            (texels, hole, usable) = (Texels.Halve(texels), Texels.Halve(hole, least: 3), Texels.Halve(usable, least: 2));
            var layer = new Layer(texels, hole, usable, layers.Count);
            if (layer.Samples.Length < LeastSamples)
            {
                break;
            }

            layers.Add(layer);
        }
    }

    public IReadOnlyList<Layer> Layers => layers;

    public Layer Coarsest => layers[^1];

    public Layer this[int level] => layers[level];

    /// <summary>The finest layer that is small enough, or else the coarsest.</summary>
    public Layer Finest(Predicate<Layer> isSmallEnough) => layers.Find(isSmallEnough) ?? Coarsest;
}
