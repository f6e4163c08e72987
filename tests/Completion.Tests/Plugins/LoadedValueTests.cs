using Completion.Pipelines;
using static Completion.Tests.Plugins.Compiler;

namespace Completion.Tests.Plugins;

/// <summary>A plugin's value that writes each of its loads and disposals in a log beside its file.</summary>
public sealed class LoadedValueTests : IDisposable
{
    private readonly TempFolder folder = ExampleFolder.Create();
    private readonly Pipeline pipeline;

    public LoadedValueTests()
    {
        string plugin = folder.Plugin("Model.dll", """
            record Model(string Text, string Log) : ILoadable<Model>, IDisposable
            {
                public static Model Load(string path)
                {
                    var model = new Model(System.IO.File.ReadAllText(path), System.IO.Path.GetFullPath(path + ".log"));
                    System.IO.File.AppendAllText(model.Log, $"load {model.Text} on {Cores.Threads}\n");
                    return model;
                }

                public void Dispose() => System.IO.File.AppendAllText(Log, $"dispose {Text}\n");
            }
            """
            + Stage("tell", "run.Progress(0.5); run.Warn(run.Read(From).Text);", """
                public In<Model> From { get; init; } = new("model");
                """));
        pipeline = Pipeline.FromFile(folder.Write("p.yaml", "stages: [tell]")).WithPlugin(plugin).WithThreads(1)
            .WithInput("image", Make.Photo(8, 8, 1)).WithInputFile("model", folder.Write("model.txt", "first"));
    }

    private string[] Log => File.ReadAllLines(folder["model.txt.log"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_value_is_loaded_once_for_a_folder_of_photos_and_then_disposed()
    {
        Array.ForEach(["in/a.png", "in/b.png", "in/c.png"], folder.SavePhoto);

        string[] model = ["--plugin", "Model.dll", "--input", "model=model.txt"];
        folder.Run(["run", "p.yaml", .. model, "--image", "in", "--output", "out", "--threads", "2"]).ShouldSucceed();

        // Two photos run at once, on a thread each.
        Assert.Equal(["load first on 1", "dispose first"], Log);
    }

    [Fact]
    public void A_value_serves_a_pipeline_and_its_copies_until_its_file_or_the_thread_limit_changes()
    {
        pipeline.Run();
        pipeline.WithInput("image", Make.Photo(9, 9, 2)).Run();
        folder.Write("model.txt", "second");
        Assert.Equal(["tell: second"], pipeline.Run().Warnings);
        pipeline.WithThreads(3).Run();
        pipeline.Unload();

        Assert.Equal(["load first on 1", "dispose first", "load second on 1", "dispose second", "load second on 3", "dispose second"], Log);
    }

    [Fact]
    public void A_value_is_not_disposed_while_a_run_uses_it()
    {
        pipeline.Run(new Listener<PipelineProgress>(_ =>
        {
            pipeline.Unload();
            Assert.Equal(["load first on 1"], Log);
        }));

        Assert.Equal(["load first on 1", "dispose first"], Log);
    }
}
