using Completion.Benchmarks.Database;

switch (args)
{
    case ["database", var folder, .. var sizes]:
        DatabaseBenchmark.Run(folder, sizes is [] ? [10_000, 100_000, 2_300_000] : [.. sizes.Select(int.Parse)]);
        return 0;
    case ["precision", var folder]:
        PrecisionBenchmark.Run(folder);
        return 0;
    default:
        Console.Error.WriteLine("""
            database FOLDER [SIZE...]   Builds and searches databases of descriptors made up from a folder's photos.
            precision FOLDER            How often a photo's ten nearest share its subfolder.
            """);
        return 2;
}
