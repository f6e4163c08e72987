using Completion.Pipelines;
using static Completion.Tests.Plugins.Compiler;

namespace Completion.Tests.Plugins;

public sealed class PluginTests : IDisposable
{
    private const string Installed = ".config/completion/plugins";

    private static readonly string[] Photo = ["--image", Repository.File("samples/skyline.jpg")];

    private readonly TempFolder folder = new();

    [Fact]
    public void The_sample_finds_specks_and_leaves_lines()
    {
        string plugin = folder.Plugin("DustPlugin.dll", File.ReadAllText(Repository.File("samples/DustPlugin/FindDustStage.cs")));
        Mask specks = Make.Boxes(60, 40, new(10, 10, 2, 2), new(0, 39, 1, 1));
        var scan = Image.From(new Raster(new Grid<float>(60, 40, (x, y) => specks[x, y] || x == 30 ? 0.1f : 0.6f)), 8);

        PipelineResult result = Of("find-dust").WithInput("image", scan).WithPlugin(plugin).Run();

        Assert.Equal(specks, result.Read<Mask>("mask"));
    }

    [Fact]
    public void A_plugins_own_type_passes_between_its_stages_and_through_the_cache()
    {
        string plugin = folder.Plugin("Own.dll", """
            record Tally(int N) : IStorable<Tally>
            {
                public static Tally Restore(System.IO.BinaryReader reader) => new(reader.ReadInt32());
                public void Store(System.IO.BinaryWriter writer) => writer.Write(N);
            }
            """
            + Stage("make", "run.Write(To, new Tally(Random.Shared.Next()));", """public Out<Tally> To { get; init; } = new("tally");""")
            + Stage("tell", """run.Warn($"{run.Read(From).N}");""", """
                public In<Tally> From { get; init; } = new("tally");
                public int Again { get; init; }
                """)
                .Replace("Mine", "Other", StringComparison.Ordinal));
        Pipeline pipeline = Of("make, tell").WithPlugin(plugin).WithWorkFolder(folder["work"]);

        Assert.Equal(Assert.Single(pipeline.Run().Warnings), Assert.Single(pipeline.WithOption("tell", "again", 1).Run().Warnings));
        Assert.Contains("For a test.", File.ReadAllText(folder["work/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_plugin_has_its_own_libraries_and_none_of_the_programs()
    {
        string Build(string name)
        {
            string helper = $$"""public static class Helper { public static string Say() => "from {{name}}"; }""";
            string library = folder.Library($"{name}/YamlDotNet.dll", helper);
            return folder.Plugin($"{name}/{name}.dll", Stage(name, "run.Warn(Helper.Say());"), library);
        }

        Pipeline both = Of("a, b").WithPlugin(Build("a")).WithPlugin(Path.GetDirectoryName(Build("b"))!);
        Assert.Equal(["a: from a", "b: from b"], both.Run().Warnings);

        string lacking = Build("c");
        File.Delete(folder["c/YamlDotNet.dll"]);
        Assert.Matches("c.dll.*YamlDotNet", Assert.Throws<CompletionException>(() => Of("c").WithPlugin(lacking).Run()).Message);
    }

    [Theory]
    [InlineData("My Stage", "", "cannot be a stage's name")]
    [InlineData("mine", "public Mine(int size) { }", "constructor without parameters")]
    [InlineData("mine", "public Mine() => throw new Exception(\"Boom.\");", "Boom.")]
    [InlineData("mine", "public float Size { get; init; }", "Mine.Size is a Single")]
    [InlineData("mine", "public In<Image> Photo { get; init; }", "The port Photo has no slot")]
    [InlineData("mine", "public In<Image> Photo { get; init; } = new(\"My Photo\");", "cannot be a slot's name")]
    [InlineData("mine", "public int Id { get; init; }", "keep 'id' for themselves")]
    [InlineData("mine", "public int When { get; init; }", "keep 'when' for themselves")]
    [InlineData("mine", "[OnlyWhen(\"Nope\", 1)] public int Size { get; init; }", "not an option")]
    [InlineData("mine", "[Range(2, 1)] public int Size { get; init; }", "is empty")]
    [InlineData("mine", "[Range(0, double.PositiveInfinity)] public double Size { get; init; }", "not finite")]
    public void A_faulty_declaration_names_the_plugin(string name, string members, string cause) =>
        ShouldRefuse(folder.Plugin("Faulty.dll", Stage(name, members: members)), cause);

    [Fact]
    public void A_file_that_is_no_plugin_is_named()
    {
        ShouldRefuse(folder["Missing.dll"], "does not exist");
        ShouldRefuse(folder.Write("Text.dll", "text"), "is not a .NET library");
        ShouldRefuse(folder.Plugin("Empty.dll", "class Nothing;"), "has no stages");
        ShouldRefuse(folder.Plugin("Plain.dll", """[Stage("plain", "")] class Plain;"""), "must implement IStage");
        ShouldRefuse(Directory.CreateDirectory(folder["bare"]).FullName, "without a .dll");
    }

    [Fact]
    public void A_newer_sdk_is_refused()
    {
        string sdk = folder.Library("new/Completion.Sdk.dll",
            """[assembly: System.Reflection.AssemblyVersion("99.1.0")] public interface INew;""");

        ShouldRefuse(folder.Library("new/Future.dll", "class Stage : INew;", sdk), "needs Completion.Sdk 99.1.0");
    }

    [Fact]
    public void Whatever_a_plugin_throws_names_it()
    {
        folder.Plugin("Thrower.dll", Stage(
            "boom",
            "throw new OperationCanceledException(\"Boom.\");",
            "public bool Early { get; init; } public IEnumerable<OptionProblem> Check() => Early ? throw new Exception(\"Early.\") : [];"));
        string[] run = ["run", "harmonic", .. Photo, "--plugin", "Thrower.dll", "--set", "harmonic.use=boom"];

        folder.Run(run).ShouldFail(1, "'boom'", "Thrower.dll", "Boom.");
        folder.Run([.. run, "--set", "harmonic.early=true"]).ShouldFail(1, "Thrower.dll", "Early.");
    }

    [Fact]
    public void A_pipelines_plugin_runs_only_once_trusted_or_installed()
    {
        string Marking(string mark) => Stage("mine", members: $"""public Mine() => System.IO.File.WriteAllText("{mark}", "");""");
        folder.Plugin("project/lib/Mine.dll", Marking("listed"));
        folder.Write("project/p.yaml", "plugins: [lib/Mine.dll]\nstages: [mine]");
        string[] check = ["check", "project/p.yaml", .. Photo];

        folder.Run(check).ShouldFail(2, "p.yaml:1:11", "Mine.dll", "--trust");
        folder.Plugin($"{Installed}/any-name/Mine.dll", Marking("installed"));
        folder.Run(check).ShouldSucceed();
        Assert.True(File.Exists(folder["installed"]));
        Assert.False(File.Exists(folder["listed"]));

        folder.Run([.. check, "--trust"]).ShouldSucceed();
        Assert.True(File.Exists(folder["listed"]));
    }

    [Fact]
    public void Installed_plugins_are_listed_and_a_broken_one_stops_nothing_else()
    {
        folder.Plugin($"{Installed}/Mine.dll", Stage("mine", members: """public Mine() => System.IO.File.WriteAllText("loaded", "");"""));
        folder.Write($"{Installed}/Broken.dll", "text");

        Assert.Empty(folder.Run(["check", "harmonic", .. Photo, "--box", "1,1,2,2"]).ShouldSucceed().Errors);
        Assert.False(File.Exists(folder["loaded"]));

        Outcome schema = folder.Run("schema").ShouldSucceed();
        Assert.Contains("\"mine\"", schema.Output, StringComparison.Ordinal);
        Assert.Contains("Broken.dll", schema.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => folder.Dispose();

    private Pipeline Of(string stages) =>
        Pipeline.FromFile(folder.Write("p.yaml", $"stages: [{stages}]")).WithInput("image", Make.Photo(8, 8, 1));

    private void ShouldRefuse(string plugin, string cause)
    {
        string message = Assert.ThrowsAny<BadInputException>(() => Of("harmonic").WithPlugin(plugin).Run()).Message;
        Assert.Contains($"The plugin '{plugin}'", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }
}
