using Completion.Algorithms.Copying.Layers;

namespace Completion.Algorithms.Copying.Guides;

/// <summary>What steers a fill on one layer.</summary>
/// <param name="Bridged">The texels of the bridges on the layer's area, unknown off them, if it has any.</param>
/// <param name="Expectation">The colour and grain that each place should have, if that can be told.</param>
/// <param name="Rarity">What should not be copied.</param>
internal sealed record Guide(Grid<ulong>? Bridged, Expectation? Expectation, Rarity Rarity);

/// <summary>A patch sees only 8×8 texels. This is what the whole surroundings say about a hole; all takes share it.</summary>
internal sealed class Guidance
{
    private readonly Dictionary<Layer, Lazy<Guide>> guides;

    public Guidance(Pyramid pyramid)
    {
        Bridges = new Bridges(pyramid);
        var rarity = new Lazy<Rarity>(() => new(pyramid));
        guides = pyramid.Layers.ToDictionary(
            layer => layer, layer => new Lazy<Guide>(() => new(Bridges.On(layer), Expectation.On(layer), rarity.Value)));
    }

    public Bridges Bridges { get; }

    public Guide On(Layer layer) => guides[layer].Value;
}
