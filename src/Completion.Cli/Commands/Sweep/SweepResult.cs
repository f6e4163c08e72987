namespace Completion.Cli.Commands.Sweep;

/// <summary>A finished sweep, judged by the figure named <paramref name="By"/>.</summary>
internal sealed record SweepResult(string Pipeline, IReadOnlyList<Variation> Variations, IReadOnlyList<Trial> Trials, string By)
{
    public IEnumerable<string> VariedNames => Variations.Select(variation => variation.Name);

    public IReadOnlyList<string> FigureNames => [.. Trials.SelectMany(trial => trial.Figures.Keys).Distinct()];

    public IReadOnlyDictionary<string, string> Meanings =>
        Trials.SelectMany(trial => trial.Meanings).DistinctBy(meaning => meaning.Key).ToDictionary();

    /// <summary>The run with the greatest PSNR or SSIM, or the least of any other figure.</summary>
    public Trial? Best => Trials.Where(trial => !double.IsNaN(trial[By])).MinBy(trial => IsLikeness ? -trial[By] : trial[By]);

    private bool IsLikeness => By.EndsWith("psnr", StringComparison.Ordinal) || By.EndsWith("ssim", StringComparison.Ordinal);
}
