using System.Runtime.InteropServices;
using OpenCvSharp;

namespace Completion.Stages.OpenCv;

/// <summary>OpenCV's native library, which a machine may lack. Nothing touches it until one of these stages runs.</summary>
internal static class Native
{
    private const string Library = "OpenCvSharpExtern";

    private static readonly Lazy<bool> Loaded = new(Load);

    /// <summary>Throws a <see cref="CompletionException"/> that says what to install, if OpenCV cannot load.</summary>
    public static void Require() => _ = Loaded.Value;

    /// <summary>OpenCV keeps a random generator for each thread, so a result would depend on what the thread did before.</summary>
    public static void ResetRandom() => Cv2.SetTheRNG(1);

    private static bool Load()
    {
        try
        {
            // Asked directly, because OpenCvSharp would print the failure at length.
            NativeLibrary.Load(Library, typeof(Cv2).Assembly, null);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new CompletionException($"OpenCV's native library cannot be loaded. {Cure()} Only its stages need it.", error);
        }

        // Threads come from Cores alone, which obeys --threads.
        Cv2.SetNumThreads(1);
        return true;
    }

    private static string Cure()
    {
        string folder = Path.GetDirectoryName(typeof(Native).Assembly.Location)!;
        if (!OperatingSystem.IsLinux() || RuntimeInformation.ProcessArchitecture != Architecture.X64)
        {
            return $"Put the {Library} library of OpenCvSharp 4.13 for {RuntimeInformation.RuntimeIdentifier} in '{folder}'.";
        }

        string release = $"completion-{typeof(Native).Assembly.GetName().Version!.ToString(3)}-linux-x64";
        return File.Exists(Path.Join(folder, "runtimes/linux-x64/native", $"lib{Library}.so"))
            ? "Install the GTK 3 libraries that it needs: `apt install libgtk-3-0` on Debian and Ubuntu, `dnf install gtk3` on Fedora."
            : $"Download {release}-opencv.tar.gz from where you got {release}.tar.gz, and unpack it in the same place.";
    }
}
