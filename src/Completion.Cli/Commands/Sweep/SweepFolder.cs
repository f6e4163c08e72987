using Completion.Algorithms.Imaging;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Reporting;
using Completion.Engine.Running;
using Completion.Files;

namespace Completion.Cli.Commands.Sweep;

/// <summary>What a sweep leaves on disk. An earlier sweep's files stay until a run of this one has succeeded.</summary>
internal sealed class SweepFolder(string root, PipelineDocument document)
{
    private const string CsvName = "sweep.csv", SheetName = "sheet.png";
    private const int TileSide = 480, TileMargin = 32;

    private readonly WorkFolder work = new(root, document.InputFiles);
    private readonly Dictionary<int, Raster> tiles = [];
    private Image? colors;

    public string Root => root;

    /// <summary>Saves a run's result, and keeps only a small picture of it.</summary>
    public void Keep(Trial trial, RunRecord run)
    {
        if (tiles.Count == 0)
        {
            work.Clear();
        }

        Runner.Save(run.Result, work.Claim(trial.File), quality: null, warn: _ => { });
        Image photo = run.Result as Image ?? Image.From(SlotPictures.Whole("", run.Result).Pixels, 8);
        Rect view = run.Result is Image && run.Slots.GetValueOrDefault(Slots.Mask) is Mask { IsEmpty: false } mask
            ? mask.Window(TileMargin)
            : photo.Frame;
        (tiles[trial.Number], colors) = (Drawing.CloseUp(photo, view, TileSide), photo);
    }

    public void Finish(SweepResult result)
    {
        Html[] plots = [.. Plots(result).Where(plot => plot != Html.None)];
        for (int i = 0; i < plots.Length; i++)
        {
            work.Write(plots.Length == 1 ? "plot.svg" : $"plot-{i + 1}.svg", plots[i].Text);
        }

        Trial? best = result.Best;
        Raster sheet = ContactSheet.Draw([.. result.Trials.Select(trial => (Caption(trial, best), tiles.GetValueOrDefault(trial.Number)))]);
        PictureWriter.Write(sheet, work.Claim(SheetName), colors);
        work.Write(CsvName, SweepTable.Csv(result));
        work.Write(WorkFolder.ReportName, Page(result, plots).Text);
    }

    private static string Caption(Trial trial, Trial? best) =>
        $"{trial.Number}: {trial.Label}{(trial == best ? " - best" : trial.Failure is null ? "" : " - failed")}";

    private static Html Page(SweepResult result, Html[] plots)
    {
        Trial? best = result.Best;
        SavedPicture Picture(Trial trial) => new(trial.File, Caption(trial, best), trial.Figures, null);
        Html Remarks(Trial trial) =>
            Html.Paragraph(trial.Failure is null ? "warning" : "failure", $"{Caption(trial, best)}. {trial.Remarks}");

        SavedPicture[] pictures = [.. result.Trials.Where(trial => trial.Failure is null).Select(Picture)];
        return Report.Page($"Sweep of {result.Pipeline}", Html.Of($"""
            <nav><a href="{CsvName}">{CsvName}</a><a href="{SheetName}">{SheetName}</a></nav>
            {Html.Each(plots, plot => plot)}
            {Html.Each(result.Trials.Where(trial => trial.Remarks != ""), Remarks)}
            {Report.Gallery(new SavedGallery(string.Join(", ", result.VariedNames), pictures), null)}
            """));
    }

    /// <summary>The figure against the first variation: a plot for each combination of the others.</summary>
    private static IEnumerable<Html> Plots(SweepResult result)
    {
        Variation across = result.Variations[0];
        double?[] numbers = [.. across.Values.Select(Variation.Number)];
        bool areNames = numbers.Contains(null);
        foreach (Trial[] series in result.Trials.Chunk(numbers.Length))
        {
            List<(double X, double Y)> points =
                [.. series.Select((trial, i) => (areNames ? i : numbers[i]!.Value, trial[result.By])).Order()];
            var curve = new Curve(string.Join(", ", series[0].Values.Skip(1).Prepend(result.By)), across.Name, points)
            {
                LogX = !areNames && (across.IsLog || (!across.IsRange && SpansDecades(points.Select(point => point.X)))),
                LogY = SpansDecades(points.Select(point => point.Y).Where(double.IsFinite)),
            };
            yield return Chart.Svg(curve, areNames ? across.Values : null);
        }
    }

    private static bool SpansDecades(IEnumerable<double> values) => values.Any() && values.Min() > 0 && values.Max() > 20 * values.Min();
}
