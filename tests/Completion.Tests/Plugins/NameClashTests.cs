using Completion.Engine.Catalog;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Pipelines;
using Completion.Stages.Smooth;
using static Completion.Tests.Plugins.Compiler;

namespace Completion.Tests.Plugins;

/// <summary>A name that the program gains must not break a user who had it first.</summary>
public sealed class NameClashTests : IDisposable
{
    private readonly TempFolder folder = ExampleFolder.Create();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("harmonic", true)]
    [InlineData("harmonic", false)]
    [InlineData("grabcut", true)]
    [InlineData("grab-cut", false)]
    public void A_plugins_stage_wins_in_the_users_pipeline_with_a_note(string name, bool isInstalled)
    {
        string plugin = folder.Plugin("installed/Mine.dll", Stage(name));
        StageCatalog catalog = isInstalled
            ? BuiltIn.Shipped.WithInstalled(folder["installed"])
            : BuiltIn.Shipped.WithPlugin(Trusted(plugin));

        Plan plan = Planner.Plan(InMemory.Stages(name).Given("image", Make.Photo(8, 8, 1)), catalog);

        Assert.Equal(plugin, plan.Steps[0].Definition.Plugin);
        Assert.Contains("Mine.dll", Assert.Single(plan.Notes), StringComparison.Ordinal);
        Assert.Empty(plan.Warnings);
    }

    [Fact]
    public void A_preset_keeps_the_built_in_stage_unless_the_user_swaps_it()
    {
        folder.Plugin("Mine.dll", Stage("harmonic", """run.Warn("Mine ran.");"""));

        Assert.DoesNotContain("Mine", folder.Harmonic("--plugin", "Mine.dll").ShouldSucceed().Errors, StringComparison.Ordinal);
        Assert.Matches(
            "(?s)note: 'harmonic' is the stage of the plugin 'Mine.dll'.*Mine ran",
            folder.Harmonic("--plugin", "Mine.dll", "--set", "harmonic.use=harmonic").ShouldSucceed().Errors);
    }

    [Fact]
    public void Two_plugins_of_the_users_cannot_share_a_name()
    {
        StageCatalog first = BuiltIn.Shipped.WithPlugin(Trusted(folder.Plugin("A.dll", Stage("mine"))));
        PluginRequest second = Trusted(folder.Plugin("B.dll", Stage("mine")));

        Assert.Matches("B.dll.*A.dll", Assert.Throws<BadInputException>(() => first.WithPlugin(second)).Message);
    }

    [Fact]
    public void No_shipped_plugin_is_loaded_for_a_stage_that_is_left_out()
    {
        string marking = $"""public Mine() => System.IO.File.WriteAllText(@"{folder["loaded"]}", "");""";
        folder.Plugin("shipped/Heavy.dll", Stage("heavy", members: marking));
        var catalog = new StageCatalog(typeof(HarmonicStage).Assembly, folder["shipped"]);
        PipelineDocument document =
            InMemory.Stages("harmonic", "{use: heavy, when: guide}").Given(Make.Photo(8, 8, 1), Make.Boxes(8, 8, new Rect(1, 1, 2, 2)));

        Assert.Single(Planner.Plan(document, catalog).Steps);
        Assert.False(File.Exists(folder["loaded"]));
        Assert.Equal(2, Planner.Plan(document.Given("guide", Make.Photo(8, 8, 2)), catalog).Steps.Count);
        Assert.True(File.Exists(folder["loaded"]));
    }

    private static PluginRequest Trusted(string path) => new(path, new("--plugin"), IsTrusted: true);
}
