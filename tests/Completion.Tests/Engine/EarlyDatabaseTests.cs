using Completion.Engine.Running;

namespace Completion.Tests.Engine;

public class EarlyDatabaseTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Opening_goes_past_its_first_report_only_once_the_database_is_wanted(bool isWanted)
    {
        using var begun = new ManualResetEventSlim();
        var heard = new List<string>();
        var settings = new RunSettings((_, _, warn) =>
        {
            begun.Set();
            warn("One file cannot be read.");
            return new MemoryDatabase();
        });

        using (var early = new EarlyDatabase("photos", settings, heard.Add))
        {
            begun.Wait();
            Assert.True(!isWanted || early.Finish() is MemoryDatabase);
        }

        Assert.Equal(isWanted ? 1 : 0, heard.Count);
    }
}
