using static System.FormattableString;

namespace Completion.Stages.Scenes;

/// <summary>The costs that the scene stages give a candidate, and what they mean for choosing one.</summary>
internal static class SceneCosts
{
    /// <summary>The distance between the descriptors.</summary>
    public const string Scene = "scene";

    /// <summary>How far the colours and the textures of the context are from the photo's.</summary>
    public const string Context = "context", Texture = "context-texture";

    /// <summary>How little the fine detail of the context agrees with the photo's: about 1 by chance, 0 for the same pixels.</summary>
    public const string Detail = "detail";

    /// <summary>The mean cost of a step of the seam.</summary>
    public const string Cut = "cut";

    /// <summary>Detail agrees better than this only between two views of one place.</summary>
    private const double SamePlace = 0.7;

    /// <summary>A product of the scene's, the context's and its texture's costs above this seldom makes a convincing picture.</summary>
    private const double PoorMatch = 0.012;

    private const double MostEnlargement = 2;

    /// <summary>How badly a placed scene fits, as a whole and around the hole.</summary>
    public static double Misfit(Candidate candidate) =>
        Floored(candidate, Scene) * Floored(candidate, Context) * Floored(candidate, Texture);

    /// <summary>A cost that can be multiplied: never quite zero, and 1 if no stage gave it.</summary>
    public static double Floored(Candidate candidate, string name) => candidate.Costs.GetValueOrDefault(name, 1) + 1e-6;

    public static bool IsSamePlace(Candidate candidate) => Credit(candidate) < 1;

    /// <summary>
    /// A factor for a candidate's total: 1, or far less for a view of what was really there, which no copied texture equals.
    /// </summary>
    public static double Credit(Candidate candidate) => Math.Pow(Math.Min(1, candidate.Costs.GetValueOrDefault(Detail, 1) / SamePlace), 4);

    /// <summary>What to tell the user about a chosen candidate. <paramref name="hadRivals"/> says whether other methods competed.</summary>
    public static IEnumerable<string> Warnings(Candidate chosen, bool hadRivals)
    {
        if (chosen is { Scene: not null, Placement.Scale: > MostEnlargement and double scale })
        {
            yield return Invariant($"{chosen.Origin} had to be enlarged {scale:0.#} times, so the fill is softer than the photo. ")
                + "Larger photos in the database would help.";
        }

        if (!hadRivals && chosen.Scene is not null && Misfit(chosen) > PoorMatch && !IsSamePlace(chosen))
        {
            yield return "No scene in the database matches well. The preset `auto` also tries fills from the photo itself.";
        }
    }
}
