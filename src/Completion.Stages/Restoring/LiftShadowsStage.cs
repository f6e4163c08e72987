using Completion.Algorithms.Finders.Dust;

namespace Completion.Stages.Restoring;

[Stage("lift-shadows", "Divides out the shadows of sensor dust that `find-damage` took, so that the cloud and grain under them stay.")]
[Figure("shadows", "How many shadows were divided out.")]
internal sealed record LiftShadowsStage : IStage
{
    [Doc("The photo.")]
    public In<Image> Image { get; init; } = new("image");

    [Doc("What `find-damage` found in it.")]
    public In<FindList> Finds { get; init; } = new("finds");

    [Doc("The photo without the shadows.")]
    public Out<Image> Result { get; init; } = new("image");

    [Doc("The other finds that were taken. They hide the picture, and need a fill.")]
    public Out<Mask> Specks { get; init; } = new("specks");

    public void Run(IStageContext run)
    {
        Image image = run.Read(Image);
        ILookup<bool, Mask> byIsShadow = run.Read(Finds).That(FindState.Taken)
            .ToLookup(find => find.Kind == SensorDust.Kind, find => find.Region);
        byIsShadow.SelectMany(regions => regions).FirstOrDefault()?.RequireFit(image, "list of finds");
        run.Write(Result, Shadow.LiftAll(image, byIsShadow[true]));
        run.Write(Specks, Mask.Union(image.Frame, [.. byIsShadow[false]]));
        run.Measure("shadows", byIsShadow[true].Count());
    }
}
