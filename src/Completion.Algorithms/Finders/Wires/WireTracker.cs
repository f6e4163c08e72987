using System.Numerics;

namespace Completion.Algorithms.Finders.Wires;

/// <summary>
/// Follows a wire from one ridge to both of its ends, by multiple hypothesis tracking (Reid 1979) with distance in place of time.
/// A beam of tracks goes forward in steps, and each branches at every ridge that could be the wire. No step decides anything:
/// the wire is the track that has the best score of all, and it ends where that score was reached.
/// </summary>
internal sealed class WireTracker(LumaPyramid luma, Tension tension)
{
    private const int BeamWidth = 24;

    /// <summary>A track is dropped this far below the best of its step.</summary>
    private const float BeamDepth = 10;

    /// <summary>A track is lost once its doubt is this many widths, or it would take any line that it met for the wire.</summary>
    private const float LostAt = 2.5f;

    /// <summary>The few steps on either side of a ridge: a quick guess at whether it is worth following.</summary>
    public Wire Probe(Ridge seed, int steps)
    {
        Track ahead = Extend(Start(seed), steps), behind = Extend(Start(Reverse(seed)), steps);
        return new Wire([.. ahead.Backwards(), .. behind.Backwards().Reverse().Skip(1)]);
    }

    /// <summary>
    /// The wire through a ridge. A short line can lead a track onto a long wire that passes by. So that wire is followed again from
    /// its own middle, and if it then goes elsewhere, it is no part of this one.
    /// </summary>
    public Wire Follow(Ridge seed)
    {
        Wire wire = FollowOnce(seed);
        Wire again = FollowOnce((MiddleOf(wire) ?? seed) with { Gain = 0 });
        if (again.Explains(seed))
        {
            return again.Score > wire.Score ? again : wire;
        }

        if (again.Ridges.Where(ridge => !wire.Explains(ridge)).Sum(ridge => ridge.Gain) < tension.Patience)
        {
            return wire;
        }

        Ridge[] own = [.. wire.Ridges.Where(ridge => ridge.At == seed.At || !again.Explains(ridge))];
        return OneSpan(own, seed);
    }

    /// <summary>The ridge by which a wire has gained half of its score.</summary>
    private static Ridge? MiddleOf(Wire wire)
    {
        float gained = 0;
        foreach (Ridge ridge in wire.Ridges)
        {
            gained += ridge.Gain;
            if (gained > wire.Score / 2)
            {
                return ridge;
            }
        }

        return null;
    }

    private Wire OneSpan(Ridge[] ridges, Ridge seed) =>
        new(tension.Sags ? Sag.Trim(ridges, Array.FindIndex(ridges, ridge => ridge.At == seed.At)) : ridges);

    private Wire FollowOnce(Ridge seed)
    {
        // Each half is found knowing the other, whose curvature carries it through clutter near the seed.
        Track first = Extend(Start(seed));
        Track second = Extend(Retrace(first.Backwards()));
        Ridge[] known = [.. second.Backwards().TakeWhile(ridge => ridge.At != seed.At), seed];
        Track third = Extend(Retrace(known));
        return OneSpan([.. (third.Score >= first.Score ? third : second).Backwards()], seed);
    }

    private static Ridge Reverse(Ridge ridge) => ridge with { Along = -ridge.Along, Imbalance = -ridge.Imbalance };

    /// <summary>Tracks in nearly the same state have the same future, so only the best is kept.</summary>
    private static bool AreAlike(Track a, Track b, float step) =>
        Math.Abs(a.Course.OffsetOf(b.Course.At)) < 0.15f * a.Width
        && Math.Abs(a.Course.Angle - b.Course.Angle) * step < 0.05f * a.Width
        && (a.Seen is null) == (b.Seen is null);

    private static bool Serves(CrossSection section, Course course, float step) =>
        Vector2.Distance(section.At, course.At) < section.Reach / 3 && section.Along.Skew(course.Along) * step < section.Spacing;

    private Track Start(Ridge seed) => Track.From(seed, tension.Bend / tension.Step(seed.Width));

    /// <summary>A track through known ridges, with a score of zero. A lone ridge is left by its back.</summary>
    private Track Retrace(IEnumerable<Ridge> path)
    {
        Ridge[] ridges = [.. path];
        bool isBackwards = ridges.Length == 1 || Vector2.Dot(ridges[1].At - ridges[0].At, ridges[0].Along) < 0;
        Track track = Start(isBackwards ? Reverse(ridges[0]) : ridges[0]);
        foreach (Ridge ridge in ridges.Skip(1))
        {
            Course course = track.Course;
            int steps = Math.Max(1, (int)MathF.Round(Vector2.Distance(course.At, ridge.At) / tension.Step(track.Width)));
            for (; steps > 0; steps--)
            {
                course = course.Advance(Vector2.Distance(course.At, ridge.At) / steps, tension);
            }

            track = track.Through(course, ridge, 0);
        }

        return track;
    }

    private Track Extend(Track start) => Extend(start, (int)(1.5f * luma.Diagonal / tension.Step(start.Width)));

    private Track Extend(Track start, int steps)
    {
        Track best = start;
        List<Track> beam = [start];
        for (int taken = 0; taken < steps && beam.Count > 0 && beam[0].Score > best.Score - tension.Patience; taken++)
        {
            best = beam[0].Score > best.Score ? beam[0] : best;
            float step = tension.Step(beam[0].Width);
            beam = Prune(Branch(beam, step), step);
            beam.RemoveAll(track => Math.Abs(track.Course.Angle - start.Course.Angle) > tension.MostTurn);
        }

        return beam.Count > 0 && beam[0].Score > best.Score ? beam[0] : best;
    }

    private List<Track> Branch(List<Track> beam, float step)
    {
        var (branches, sections) = (new List<Track>(), new List<CrossSection>());
        foreach (Track track in beam)
        {
            Course course = track.Course.Advance(step, tension);
            if (luma.Inset(course.At) < 0 || MathF.Sqrt(course.Variance) > LostAt * track.Width)
            {
                continue;
            }

            CrossSection? section = sections.Find(section => Serves(section, course, step));
            if (section is null)
            {
                sections.Add(section = new CrossSection(luma, course.At, course.Along, track.Width, step));
            }

            track.Branch(course, section, branches);
        }

        return branches;
    }

    private static List<Track> Prune(List<Track> branches, float step)
    {
        branches.Sort((a, b) => b.Score.CompareTo(a.Score));
        var beam = new List<Track>();
        foreach (Track track in branches)
        {
            if (beam.Count < BeamWidth && track.Score > branches[0].Score - BeamDepth && !beam.Exists(kept => AreAlike(kept, track, step)))
            {
                beam.Add(track);
            }
        }

        return beam;
    }
}
