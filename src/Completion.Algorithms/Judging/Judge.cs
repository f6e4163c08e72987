using System.Runtime.CompilerServices;
using Completion.Algorithms.Copying;
using Completion.Algorithms.Copying.Guides;
using Completion.Algorithms.Copying.Layers;
using Completion.Algorithms.Copying.Patches;
using Completion.Algorithms.Imaging;
using static Completion.Algorithms.Simd;

namespace Completion.Algorithms.Judging;

/// <summary>
/// Scores fills of one hole without the truth, from the composite alone, so it does not matter how they were made. It looks at
/// several scales, and takes the geometric mean of each figure over them. Seam and repetition show only on the finest.
/// </summary>
internal sealed class Judge
{
    /// <summary>It looks at this many of the coarsest layers.</summary>
    private const int Scales = 4;

    private readonly Site site;
    private readonly Pyramid pyramid;
    private readonly Bridges bridges;

    public Judge(Site site)
    {
        (this.site, pyramid) = (site, new Pyramid(site));
        bridges = new Bridges(pyramid);
    }

    /// <summary>For a caller that has studied the site already.</summary>
    public Judge(Site site, Pyramid pyramid, Bridges bridges) => (this.site, this.pyramid, this.bridges) = (site, pyramid, bridges);

    /// <summary>A verdict on each patch. Their regions may differ, and may be wider than their part of the mask.</summary>
    public static Verdict[] Assess(Image photo, Mask mask, IReadOnlyList<Patch> patches)
    {
        var verdicts = new Verdict[patches.Count];
        int[][] groups = [.. Enumerable.Range(0, patches.Count).GroupBy(i => patches[i].Region).Select(group => group.ToArray())];
        foreach (int[] alike in groups)
        {
            Mask region = patches[alike[0]].Region;
            Rect window = Site.WindowOf(region);
            var (site, scale) = (Site.Read(photo, mask, region, sample: null, window), 1);
            for (; region.Count / scale / scale > Site.DraftSize && site.Halve() is { HasHole: true } half; scale *= 2)
            {
                site = half;
            }

            var judge = new Judge(site);
            Rect part = judge.pyramid[0].VisibleInWindow;
            var across = new Axis(part.Width, window.X + part.X * scale, scale);
            var down = new Axis(part.Height, window.Y + part.Y * scale, scale);
            Cores.For(alike.Length, i =>
                verdicts[alike[i]] = judge.Assess(Resample.Warp(photo.With(patches[alike[i]]), across, down, Kernel.Area)));
        }

        return verdicts;
    }

    /// <param name="fill">The visible area of the site's finest layer, of which only the hole is read.</param>
    public Verdict Assess(Raster fill)
    {
        Grid<ulong>[] composites = Composite(fill);
        var (verdicts, dice) = (new List<Verdict>(), new Dice(seed: 0));
        Field? field = null;
        for (int level = composites.Length - 1; level >= Math.Max(0, composites.Length - Scales); level--)
        {
            var (layer, composite) = (pyramid[level], composites[level]);
            field = layer.Samples.Length > 1 ? Explain(layer, composite, field, dice) : null;
            var (edges, shapes, repetition) = field is null ? (1, 1, 1) : Flaws.Likeness(field);
            var (texture, color) = Flaws.Departure(layer, composite);
            verdicts.Add(new Verdict(1, edges, Flaws.Stray(composite, bridges.On(layer)), shapes, texture, color, repetition));
        }

        double Mean(Func<Verdict, double> figure) => Math.Exp(verdicts.Average(verdict => Math.Log(figure(verdict))));
        return new Verdict(
            Flaws.Seam(pyramid[0], composites[0]),
            Mean(verdict => verdict.Edges),
            Mean(verdict => verdict.Lines),
            Mean(verdict => verdict.Shapes),
            Mean(verdict => verdict.Texture),
            Mean(verdict => verdict.Color),
            verdicts[^1].Repetition);
    }

    /// <summary>Finds what in the surroundings each patch of the composite is most like.</summary>
    private static Field Explain(Layer layer, Grid<ulong> composite, Field? coarser, Dice dice)
    {
        Grid<ulong> weights = composite.Map(texel => PatchDistance.Weight(texel == Texel.Unknown ? 0 : PatchDistance.FullWeight));
        var field = new Field(layer, composite, weights, penalties: default, dice);
        if (coarser is not null)
        {
            field.Inherit(coarser);
        }

        for (int sweep = 0; sweep < (coarser is null ? 5 : 3); sweep++)
        {
            field.Sweep(jumps: coarser is null ? 4 : sweep < 2 ? 1 : 0);
        }

        return field;
    }

    /// <summary>Each layer's area with the fill in it.</summary>
    private Grid<ulong>[] Composite(Raster fill)
    {
        // The crop holds the area of every layer, and its corner falls on a texel of each.
        var (top, part) = (pyramid.Coarsest.Level, pyramid[0].VisibleInWindow);
        Rect around = part.Grow(Layer.Margin + 2 << top).Intersect(site.Pixels.Frame);
        Rect crop = Rect.FromEdges(around.X >> top << top, around.Y >> top << top, around.Right, around.Bottom);
        Raster pixels = site.Pixels.Crop(crop);
        Grid<bool> unknown = site.Unknown.Crop(crop);
        PasteHole(fill, site.Hole.Crop(part), pixels, unknown, part.X - crop.X, part.Y - crop.Y);

        var composites = new Grid<ulong>[top + 1];
        Grid<ulong> texels = Texels.From(pixels, unknown);
        for (int level = 0; level <= top; level++)
        {
            texels = level == 0 ? texels : Texels.Halve(texels);
            composites[level] = texels.Crop(pyramid[level].Area.Shift(-(crop.X >> level), -(crop.Y >> level)));
        }

        return composites;
    }

    [MethodImpl(Hot)]
    private static void PasteHole(Raster fill, Grid<bool> hole, Raster pixels, Grid<bool> unknown, int left, int top)
    {
        for (int y = 0; y < hole.Height; y++)
        {
            for (int x = 0; x < hole.Width; x++)
            {
                for (int c = 0; c < fill.Channels && hole[x, y]; c++)
                {
                    (pixels[c][left + x, top + y], unknown[left + x, top + y]) = (fill[c][x, y], false);
                }
            }
        }
    }
}
