using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Completion.Benchmarks.Database;
using Completion.Benchmarks.Studio;

switch (args)
{
    case ["kernels", .. var options]:
        IConfig inProcess =
            DefaultConfig.Instance.AddJob(Job.ShortRun.WithIterationCount(7).WithToolchain(InProcessEmitToolchain.Instance));
        BenchmarkSwitcher.FromAssembly(typeof(DatabaseBenchmark).Assembly).Run(options is [] ? ["--filter", "*"] : options, inProcess);
        return 0;
    case ["database", var folder, .. var sizes]:
        DatabaseBenchmark.Run(folder, sizes is [] ? [10_000, 100_000, 2_300_000] : [.. sizes.Select(int.Parse)]);
        return 0;
    case ["precision", var folder]:
        PrecisionBenchmark.Run(folder);
        return 0;
    case ["studio", var program, var photo]:
        await StudioBenchmark.Run(program, photo);
        return 0;
    default:
        Console.Error.WriteLine("""
            kernels [--filter GLOB]     Times the kernels beside their peers, with BenchmarkDotNet.
            database FOLDER [SIZE...]   Builds and searches databases of descriptors made up from a folder's photos.
            precision FOLDER            How often a photo's ten nearest share its subfolder.
            studio PROGRAM PHOTO        Times removing and choosing in the studio of a built program, in `chromium`.
            """);
        return 2;
}
