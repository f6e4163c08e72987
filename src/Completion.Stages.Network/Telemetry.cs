using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace Completion.Stages.Network;

/// <summary>ONNX Runtime reports its use to Microsoft unless it is told not to. This program sends nothing anywhere.</summary>
internal static partial class Telemetry
{
    private const string Variable = "ORT_DISABLE_TELEMETRY";

    private static readonly Lazy<OrtEnv> Runtime = new(() =>
    {
        // Only the variable stops the first event. Except on Windows, native code does not see the variables that .NET sets.
        Environment.SetEnvironmentVariable(Variable, "1");
        if (!OperatingSystem.IsWindows() && SetEnv(Variable, "1", overwrite: 1) != 0)
        {
            throw new CompletionException($"ONNX Runtime's telemetry could not be turned off. Set {Variable}=1, and try again.");
        }

        OrtEnv runtime = OrtEnv.Instance();
        runtime.DisableTelemetryEvents();
        return runtime;
    });

    /// <summary>Starts ONNX Runtime without it. Call this before anything else of that library.</summary>
    public static void TurnOff() => _ = Runtime.Value;

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnv(string name, string value, int overwrite);
}
