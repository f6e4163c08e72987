using System.Runtime.CompilerServices;
using Completion.Algorithms.Fills.Views;

namespace Completion.Algorithms.Fills.Bursts;

/// <summary>
/// Where the <i>sources</i> of a burst differ, and which of them is likely to show a passer-by there. Source 0 is the photo, and the
/// shots follow. Three things speak against a source: that few others agree with it, that the outline of the difference is its edge,
/// and that it is unlike the scenery around. The weights here and in the other files of this folder were chosen on real bursts.
/// </summary>
internal sealed class Comparison
{
    public const int Photo = 0;

    /// <summary>The weight of being unlike the scenery, where being alone and holding the outline each weigh 1.</summary>
    private const float StrangenessWeight = 0.7f;

    /// <summary>Between these, agreeing on something strange turns from a vote into chance: two dark coats in one place.</summary>
    private const float Familiar = 0.4f, Strange = 0.7f;

    /// <summary>A shot surely shows a passer-by where it is this much more suspect than the photo.</summary>
    private const float Adding = 0.6f;

    /// <summary>The greatest weight of bulk in a seam between two shots. With more, one shot serves a whole hole, people and all.</summary>
    private const float MostBulkBetweenShots = 7.5f;

    private readonly Dispute[,] disputes;

    public Comparison(RegistrationWindow around, IReadOnlyList<WarpedShot> shots)
    {
        var photo = new CellPicture(around.Unmasked, around.Known.Map(_ => true));
        Sources = [photo, .. Cores.Map(shots, shot => new CellPicture(shot.Pixels, shot.Covered, photo))];
        Shots = [.. Enumerable.Range(1, shots.Count)];
        Reached = Shots.Select(shot => Sources[shot].Covered).Aggregate(Marks.Or);
        Rim = new Rim(Sources[1..]);
        disputes = new Dispute[Sources.Length, Sources.Length];
        var blames = new Grid<float>[Sources.Length, Sources.Length];
        (int, int)[] pairs = [.. from second in Shots from first in Enumerable.Range(0, second) select (first, second)];

        // The more shots there are, the likelier is a way around a person, and the more it may cost to cut through one.
        float bulkWeight = shots.Count * (shots.Count - 1) / 4f;
        Cores.For(pairs.Length, i =>
        {
            var (first, second) = pairs[i];
            float weight = first == Photo ? bulkWeight : Math.Min(bulkWeight, MostBulkBetweenShots);
            disputes[first, second] = disputes[second, first] = new Dispute(Sources[first], Sources[second], weight);
            blames[first, second] = blames[second, first] = Outlines.Blame(Sources[first], Sources[second], Difference(first, second));
        });

        int[] all = [Photo, .. Shots];
        Support = Cores.Map(all, CountSupport);
        Scenery = new Scenery(Sources, Support);
        Strangeness = new Grid<float>[all.Length];
        Suspicion = Cores.Map(all, source => Suspect(source, blames));
    }

    public CellPicture[] Sources { get; }

    /// <summary>The sources but the photo.</summary>
    public int[] Shots { get; }

    /// <summary>The label, after those of the sources, of a cell that none of them shows clear.</summary>
    public int Blocked => Sources.Length;

    /// <summary>The cells that some shot covers.</summary>
    public Grid<bool> Reached { get; }

    public Rim Rim { get; }

    public Scenery Scenery { get; }

    /// <summary>For each source and cell, how many of the others agree with it.</summary>
    public Grid<float>[] Support { get; }

    /// <summary>For each source and cell, how much speaks against it: about 0 for the place, 1 if nothing tells, 2 for a person.</summary>
    public Grid<float>[] Suspicion { get; }

    /// <summary>For each source, its <see cref="Scenery.Strangeness"/>.</summary>
    public Grid<float>[] Strangeness { get; }

    /// <inheritdoc cref="Dispute.Difference"/>
    public Grid<float> Difference(int first, int second) => disputes[first, second].Difference;

    /// <inheritdoc cref="Dispute.Seam"/>
    public Grid<float> Seam(int first, int second) => disputes[first, second].Seam;

    /// <summary>Positive where a shot would put someone in a place that is empty in the photo.</summary>
    [MethodImpl(Simd.Inline)]
    public float Added(int shot, int cell) =>
        Difference(Photo, shot).Values[cell] * (Suspicion[shot].Values[cell] - Suspicion[Photo].Values[cell]) - Adding;

    private IEnumerable<int> AllBut(int source) => Enumerable.Range(0, Sources.Length).Where(other => other != source);

    [MethodImpl(Simd.Hot)]
    private Grid<float> CountSupport(int source)
    {
        var support = new Grid<float>(Reached.Width, Reached.Height);
        foreach (int other in AllBut(source))
        {
            // A single cell may agree by chance.
            float[] difference = Filters.Gaussian(Difference(source, other), sigma: 1).Values;
            bool[] own = Sources[source].Covered.Values, theirs = Sources[other].Covered.Values;
            for (int i = 0; i < difference.Length; i++)
            {
                support.Values[i] += own[i] && theirs[i] ? (1 - difference[i]) * (1 - difference[i]) : 0;
            }
        }

        return support;
    }

    /// <summary>Also takes the votes that were chance off the source's support.</summary>
    [MethodImpl(Simd.Hot)]
    private Grid<float> Suspect(int source, Grid<float>[,] blames)
    {
        Grid<float> blame = new(Reached.Width, Reached.Height), dissent = blame.Copy(), suspicion = blame.Copy();
        foreach (int other in AllBut(source))
        {
            Simd.AddScaled(blame.Values, blames[source, other].Values, source < other ? 1 : -1);
            Simd.AddScaled(dissent.Values, Difference(source, other).Values, 1);
        }

        Strangeness[source] = Scenery.Strangeness(Sources[source], dissent);
        float[] strangeness = Strangeness[source].Values, support = Support[source].Values;
        for (int i = 0; i < support.Length; i++)
        {
            float oddness = Interpolation.Ramp(strangeness[i], Familiar, Strange);
            float chance = Scenery.Contested.Values[i] ? Scenery.Known.Values[i] * oddness : 0;
            float disputed = float.ClampNative(dissent.Values[i], chance, 1);
            support[i] = float.MaxNative(0, support[i] - chance);
            suspicion.Values[i] = disputed * (1 / (1 + support[i]) + StrangenessWeight * strangeness[i])
                + blame.Values[i] / float.MaxNative(1, dissent.Values[i]);
        }

        return suspicion;
    }
}
