using System.Globalization;
using System.Text;
using Completion.Engine;
using Completion.Engine.Loading;
using Completion.Engine.Planning;
using Completion.Pipelines;

namespace Completion.Tests.Engine;

public sealed class PipelineFileTests : IDisposable
{
    private const string Clean = """
        inputs:
          image: фото 写真/new.jpg
        stages:
          - use: chan-vese
            smoothness: 0.5
            fill-gaps: true
          - use: grow-mask
            by: 6
          - use: grow-mask
            by: 6
        """;

    private readonly TempFolder folder = new();

    public PipelineFileTests() => folder.SavePhoto("фото 写真/new.jpg");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "  # a comment\n\n")]
    [InlineData("0.5", "'0.5'")]
    [InlineData("0.5", "5e-1")]
    [InlineData("6", "\"6\"")]
    [InlineData("6", "6.0")]
    [InlineData("6", "!!int 6")]
    [InlineData("by: 6", "<<: [{by: 6}, {by: 7}]")]
    [InlineData("fill-gaps: true", "fill-gaps: true\n    <<: {fillgaps: false}")]
    [InlineData("inputs", "x-note: '[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[['\ninputs")]
    [InlineData("true", "Yes")]
    [InlineData("grow-mask", "Grow_Mask")]
    [InlineData("fill-gaps", "fillGaps")]
    [InlineData("stages", "Stages")]
    [InlineData("inputs", "---\nversion: '1'\ninputs")]
    [InlineData("/", "\\")]
    [InlineData("фото 写真/new.jpg", "\".\\фото 写真\\new.jpg\"")]
    [InlineData("фото 写真/new.jpg", "\"\\u0444ото 写真\\\\new.jpg\"")]
    [InlineData("use: grow-mask\n    by: 6\n  - use: grow-mask\n    by: 6", "&grow {use: grow-mask, by: 6}\n  - *grow")]
    [InlineData("use: grow-mask\n    by: 6\n  - use: grow-mask\n    by: 6", "&grow {use: grow-mask, by: 6}\n  - <<: *grow")]
    public void Another_way_of_writing_it_means_the_same(string plain, string other) =>
        Assert.Equal(Meaning(Clean), Meaning(Clean.Replace(plain, other, StringComparison.Ordinal)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32", false)]
    [InlineData("utf-32BE", true)]
    [InlineData("utf-32BE", false)]
    public void Any_unicode_encoding_means_the_same(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Meaning(Clean), Meaning([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)]));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_locale_does_not_matter(string locale)
    {
        string expected = Meaning(Clean);
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(locale);
            Assert.Equal(expected, Meaning(Clean.Replace("fill-gaps", "FILL-GAPS", StringComparison.Ordinal)));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_tilde_is_the_home_folder() => Assert.Equal(
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), "a b", "c.png"),
        PipelineReader.Parse("output: ~\\a b/c.png", "p.yaml", folder.Root).Output);

    [Theory]
    [InlineData("    smoothness", "\tsmoothness", 5, 1, "Replace it with spaces")]
    [InlineData(" 0.5", "\u00A00.5", 5, 16, "no-break space")]
    [InlineData("inputs:", "```yaml\ninputs:", 1, 1, "Markdown fence")]
    [InlineData("0.5", "0,5", 5, 17, "Write it with a point: 0.5")]
    [InlineData("0.5", "-1", 5, 17, "from 0 to 1000")]
    [InlineData("0.5", ".nan", 5, 17, "not a number")]
    [InlineData("0.5", "[1]", 5, 17, "single value")]
    [InlineData("fill-gaps: true", "Smoothness: 1", 6, 5, "first set on line 5")]
    [InlineData("fill-gaps: true", "start: cirlce", 6, 12, "Did you mean 'circle'?")]
    [InlineData("fill-gaps: true", "iterations: 2.5", 6, 17, "whole number")]
    [InlineData("fill-gaps: true", "image: imgae", 6, 12, "Did you mean 'image'?")]
    [InlineData("fill-gaps: true", "fill-gaps: true\n  - {use: harmonic, when: maks}", 7, 27, "Did you mean 'mask'?")]
    [InlineData("fill-gaps: true", "mask: image", 6, 11, "holds a photo")]
    [InlineData("smoothness", "smothness", 5, 5, "Did you mean 'smoothness'?")]
    [InlineData("chan-vese", "chan-vase", 4, 10, "Did you mean 'chan-vese'?")]
    [InlineData("inputs:", "inputs:\n  maks: x.png", 2, 3, "Did you mean 'mask'?")]
    [InlineData("inputs:", "ouput: x.png\ninputs:", 1, 1, "Did you mean 'output'?")]
    [InlineData("inputs:", "version: 2\nnovelty: 1\ninputs:", 1, 10, "Update Completion")]
    [InlineData("new.jpg", "nwe.jpg", 2, 3, "Did you mean 'new.jpg'?")]
    [InlineData("0.5", "*gone", 5, 17, "Define it first")]
    [InlineData("0.5", "!half", 5, 17, "YAML tag")]
    [InlineData("fill-gaps: true", "<<: common", 6, 9, "with a star")]
    [InlineData("smoothness: 0.5", "fillgaps: false", 6, 5, "first set on line 5")]
    [InlineData("fill-gaps: true", "fill-gaps: true\n  - {use: harmonic, id: chanvese}", 7, 25, "already has the id")]
    [InlineData("0.5", "a: b", 5, 18, "not valid YAML")]
    public void A_fault_gets_its_line_its_column_and_a_cure(string right, string wrong, int line, int column, string cure)
    {
        Problem problem = Assert.Single(Problems(Clean.Replace(right, wrong, StringComparison.Ordinal)));

        Assert.Equal((line, column), (problem.At.Line, problem.At.Column));
        Assert.Contains(cure, problem.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Only_empty_documents_may_follow_the_first()
    {
        Assert.Equal(Meaning(Clean), Meaning(Clean + "\n---\n---\n"));
        Assert.Equal(12, Assert.Single(Problems(Clean + "\n---\n---\n" + Clean)).At.Line);
    }

    [Fact]
    public void Every_problem_is_reported_at_once()
    {
        const string Faulty = """
            inputs: {image: фото 写真/new.jpg}
            stages:
            - {use: chan-vese, step: 0}
            - {use: grow-mask, by: x, bi: 1}
            - poisson
            - harmonik
            """;

        Assert.Equal([3, 4, 4, 5, 6], Problems(Faulty).Select(problem => problem.At.Line));
    }

    [Fact]
    public void Text_past_a_limit_is_refused()
    {
        string bomb = "x-0: &a0 [1, 1]\n" + string.Concat(Enumerable.Range(1, 25).Select(i => $"x-{i}: &a{i} [*a{i - 1}, *a{i - 1}]\n"));

        Assert.Contains("aliases", Problems(bomb)[0].Message, StringComparison.Ordinal);
        Assert.Contains("32 levels", Problems("x-a: " + new string('[', 500_000))[0].Message, StringComparison.Ordinal);
        Assert.Contains("32 levels", Problems(string.Concat(Enumerable.Repeat("- ", 400_000)))[0].Message, StringComparison.Ordinal);
        Assert.Contains("1 MB", Problems(Clean + new string('\n', 1 << 20))[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Swapping_a_stage_keeps_its_id_and_drops_what_the_new_one_lacks()
    {
        Plan plan = Planner.Plan(PipelineReader.Parse(Clean, "p.yaml", folder.Root).Set("grow-mask-2.use=chan-vese"), BuiltIn.Catalog);

        Assert.Equal(("grow-mask-2", "chan-vese"), (plan.Steps[2].Id, plan.Steps[2].Definition.Name));
        Assert.Contains("'by'", Assert.Single(plan.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_kept_file_of_format_1_runs()
    {
        PipelineDocument kept = PipelineReader.Load(Repository.File("tests/Completion.Tests/Formats/pipeline-1.yaml"));

        var run = (kept with { Output = null, Work = null }).Run();

        Assert.Equal(Repository.File("tests/Completion.Tests/Formats/out/completed.png"), kept.Output);
        Assert.Equal(((Mask)run.Slots["mask"]).Window(3), ((Image)run.Result).Changes().Bounds);
    }

    private string Meaning(string text) => Meaning(Encoding.UTF8.GetBytes(text));

    private string Meaning(byte[] bytes)
    {
        File.WriteAllBytes(folder["p.yaml"], bytes);
        Plan plan = Planner.Plan(PipelineReader.Load(folder["p.yaml"]), BuiltIn.Catalog);
        string Settings(Step step) => $"{step.Id} {string.Join(' ', step.Definition.Members.Select(member => member.TextIn(step.Stage)))}";

        return string.Join('\n', [.. plan.Steps.Select(Settings), .. plan.Inputs.Select(input => ((FileInput)input.Source).Path)]);
    }

    private IReadOnlyList<Problem> Problems(string text) => Assert.Throws<PipelineException>(() => Meaning(text)).Problems;
}
