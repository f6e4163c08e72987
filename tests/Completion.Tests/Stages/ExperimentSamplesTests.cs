using Completion.Engine.Loading;
using Completion.Files;

namespace Completion.Tests.Stages;

/// <summary>Runs the pipelines of samples/experiments, and checks what the docs say of them.</summary>
public class ExperimentSamplesTests
{
    public static TheoryData<string> Samples =>
        [.. Directory.GetFiles(Repository.File("samples/experiments"), "*.yaml").Select(file => Path.GetFileNameWithoutExtension(file))];

    [Theory]
    [MemberData(nameof(Samples))]
    public void Each_repairs_its_photo(string sample)
    {
        var run = Load(sample).Run();

        Assert.Empty(run.Warnings);
        Assert.InRange(run.Stages[^1].Findings.Measures["hole-psnr"], 21, 40);
    }

    [Fact]
    public void The_error_has_a_minimum_in_lambda_under_gradient_descent_alone()
    {
        Image photo = PhotoReader.Read(Repository.File("samples/rock.jpg"), Assert.Fail);
        Image rock = Image.From(photo.Read(new Rect(380, 160, 96, 96)), 8);
        double[] Errors(string sample) =>
        [
            .. new[] { "0.1", "50", "150" }.Select(lambda =>
                Load(sample).Given("image", rock).Set($"tv.lambda={lambda}").Run().Stages[^1].Findings.Measures["ssd"]),
        ];

        var (descent, primalDual) = (Errors("lambda-descent"), Errors("lambda-primal-dual"));

        Assert.Equal(descent[1], descent.Min());
        Assert.Equal(primalDual.OrderDescending(), primalDual);
    }

    private static PipelineDocument Load(string sample) =>
        PipelineReader.Load(Repository.File($"samples/experiments/{sample}.yaml")) with { Output = null, Work = null };
}
