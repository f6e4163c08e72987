using Completion.Engine.Describing;
using Completion.Pipelines;

namespace Completion.Tests.Engine;

public class GeneratedFilesTests
{
    [Fact]
    public void The_schema_is_up_to_date() => Check("config/pipeline.schema.json", PipelineSchema.Write(BuiltIn.Shipped));

    [Fact]
    public void The_stage_manual_is_up_to_date() => Check("docs/stages.md", StageManual.Markdown(BuiltIn.Shipped));

    [Fact]
    public void Every_port_and_option_is_documented() =>
        Assert.Empty(
            from stage in BuiltIn.Shipped.All from member in stage.Members where member.Doc == "" select $"{stage.Name}.{member.Name}");

    private static void Check(string file, string expected)
    {
        if (Environment.GetEnvironmentVariable("UPDATE_GENERATED") == "1")
        {
            File.WriteAllText(Repository.File(file), expected);
        }

        Assert.True(
            File.ReadAllText(Repository.File(file)) == expected,
            $"{file} is stale. Run: UPDATE_GENERATED=1 dotnet test --filter GeneratedFiles");
    }
}
