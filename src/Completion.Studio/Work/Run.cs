using System.Collections.Concurrent;
using System.IO.Hashing;
using System.Text;
using System.Threading.Channels;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Engine.Reporting;
using Completion.Engine.Running;
using Completion.Files;
using Completion.Pipelines;
using Completion.Studio.Server;

namespace Completion.Studio.Work;

/// <summary>One run, told as events. It takes its pictures out of the work folder, which the next run clears.</summary>
internal sealed class Run(Plan plan) : RunObserver
{
    private readonly Channel<object> events = Channel.CreateUnbounded<object>();
    private string? running;
    private int percent = -1;

    public string Id { get; } = $"{Guid.NewGuid():N}";

    public ChannelReader<object> Events => events.Reader;

    /// <summary>By names that are hashes of their content.</summary>
    public ConcurrentDictionary<string, byte[]> Pictures { get; } = [];

    /// <summary>The photo or the mask, once the run has succeeded.</summary>
    public object? Result { get; private set; }

    /// <summary>Returns the last event, success or failure, to be told by <see cref="End"/>.</summary>
    public object Execute(CancellationToken cancellation)
    {
        try
        {
            using var databases = new Databases();
            var settings = new RunSettings(databases.Open) { WritesReport = false, Observer = this, Cancellation = cancellation };
            RunRecord record = Runner.Run(plan, settings);
            object shown = Show(record.Result);
            Result = record.Result;
            return new { Type = "done", Id, Result = shown, record.Warnings };
        }
        catch (Exception error)
        {
            return new { Type = "failed", Problems = Failures.ProblemsOf(error, running) };
        }
    }

    public void End(object last)
    {
        Tell(last);
        events.Writer.Complete();
    }

    public override void Indexing(double fraction) => TellProgress(null, fraction);

    public override void Started(Step step, int stepCount)
    {
        (running, percent) = (step.Id, -1);
        Progressed(step, 0);
    }

    public override void Progressed(Step step, double fraction) => TellProgress(step.Id, fraction);

    public override void Finished(StageRecord stage, int stepCount)
    {
        running = null;
        Findings findings = stage.Findings;
        var galleries = findings.Galleries.Select(gallery => new
        {
            gallery.Title,
            Pictures = gallery.Pictures.Select(Describe).ToList(),
        });
        var curves = findings.Curves
            .Select(curve => (Caption: $"{curve.YLabel} against {curve.XLabel}", Svg: Chart.Svg(curve).Text))
            .Where(chart => chart.Svg.Length > 0)
            .Select(chart => new { Url = Hold(Encoding.UTF8.GetBytes(chart.Svg), ".svg"), chart.Caption });
        Tell(new
        {
            Type = "stage",
            Stage = stage.Step.Id,
            stage.Seconds,
            stage.IsCached,
            findings.Warnings,
            findings.Notes,
            Measures = Readable(findings.Measures),
            Galleries = galleries.ToList(),
            Curves = curves.ToList(),
        });
    }

    private static Dictionary<string, string> Readable(IReadOnlyDictionary<string, double> figures) =>
        figures.ToDictionary(figure => figure.Key, figure => Chart.Number(figure.Value, 3));

    private object Describe(SavedPicture picture) =>
        new { Url = Take(picture.File), picture.Caption, picture.Choice, Figures = Readable(picture.Figures) };

    /// <summary>Only the window that changed is sent, so that a result of many megapixels shows at once.</summary>
    private object Show(object result)
    {
        const string Name = "shown.png";
        string path = Path.Combine(plan.Document.Work!, Name);
        if (result is not Image photo)
        {
            PhotoWriter.Write((Mask)result, path);
            return new { IsMask = true, Url = Take(Name) };
        }

        bool isRetouched = plan.Document.Inputs.GetValueOrDefault(Slots.Image) is ValueInput { Value: Image input }
            && input.Decoded.Equals(photo.Decoded);
        Rect? window = isRetouched && photo.Changes() is { IsEmpty: false } changes ? changes.Window(16) : null;
        PictureWriter.Write(photo, window ?? photo.Frame, path);
        return new { IsMask = false, Url = Take(Name), Window = window };
    }

    private string Take(string file) => Hold(File.ReadAllBytes(Path.Combine(plan.Document.Work!, file)), Path.GetExtension(file));

    private string Hold(byte[] picture, string ending)
    {
        string name = Convert.ToHexStringLower(XxHash128.Hash(picture)) + ending;
        Pictures[name] = picture;
        return $"/api/pictures/{name}";
    }

    private void TellProgress(string? stage, double fraction)
    {
        int now = (int)(100 * fraction);
        if (Interlocked.Exchange(ref percent, now) != now)
        {
            Tell(new { Type = "progress", Stage = stage, What = stage ?? "indexing", Percent = now });
        }
    }

    private void Tell(object happened) => events.Writer.TryWrite(happened);
}
