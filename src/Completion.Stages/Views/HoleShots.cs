using Completion.Algorithms.Imaging;
using Completion.Algorithms.Views;

namespace Completion.Stages.Views;

/// <summary>What became of a shot at one hole, from worst to best.</summary>
internal enum ShotOutcome
{
    /// <summary>It does not reach the hole, or its detail around the hole is not the photo's.</summary>
    Unproven,

    /// <summary>It still shows what is being removed.</summary>
    Refused,

    /// <summary>It is proven, but the hole has enough shots.</summary>
    Spare,

    Accepted,
}

/// <summary>A part of a hole, and the shot that gave it.</summary>
internal sealed record ShotPart(Shot Shot, Registration Registration, Mask Region);

/// <summary>Collects the shots that are proven for one hole, and fills it from them.</summary>
internal sealed class HoleShots(Image photo, Mask mask, Mask hole, bool allowsSameSubject)
{
    /// <summary>Enough to outvote a passer-by in any one of them.</summary>
    private const int MostShots = 4;

    /// <summary>A shot that can give less of the hole than this is not worth its seam.</summary>
    private const double LeastShare = 0.15;

    private readonly List<(Shot Shot, Registration Registration, Grid<bool> Usable)> accepted = [];
    private RegistrationWindow? window;
    private Remnant? remnant;

    public Mask Hole => hole;

    public bool HasShot => accepted.Count > 0;

    private RegistrationWindow Around => window ??= new RegistrationWindow(photo, mask, hole);

    public ShotOutcome Offer(Shot shot)
    {
        if (accepted.Count == MostShots)
        {
            return ShotOutcome.Spare;
        }

        if (Registration.Of(Around, shot.Pixels, shot.Match) is not { } registration
            || !registration.IsProvenBy(shot.Match) || !IsEnough(registration.Warped.Covered))
        {
            return ShotOutcome.Unproven;
        }

        Grid<bool> usable = registration.Warped.Covered;
        usable = allowsSameSubject ? usable : usable.And((remnant ??= new Remnant(Around)).In(registration).Not());
        if (!IsEnough(usable))
        {
            return ShotOutcome.Refused;
        }

        accepted.Add((shot, registration, usable));
        return ShotOutcome.Accepted;
    }

    /// <summary>What the shots show of the hole, and which gave what. The best fitting gives all that it can.</summary>
    public (Patch Patch, ShotPart[] Parts) Compose()
    {
        var shots = accepted.OrderBy(shot => shot.Registration.Misfit).ToArray();
        Grid<bool>[] usable = Occluders.Remove(
            Around, [.. shots.Select(shot => shot.Registration.Warped.Pixels)], [.. shots.Select(shot => shot.Usable)]);
        var mosaic = new Mosaic(Around);
        ShotPart[] parts =
            [.. shots.Select((shot, i) => new ShotPart(shot.Shot, shot.Registration, mosaic.Add(shot.Registration, usable[i])))];
        return (mosaic.Patch, Array.FindAll(parts, part => !part.Region.IsEmpty));
    }

    private bool IsEnough(Grid<bool> usable) =>
        usable.And(Around.Inside).Values.Count(true) >= LeastShare * Around.Inside.Values.Count(true);
}
