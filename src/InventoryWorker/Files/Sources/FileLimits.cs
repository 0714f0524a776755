namespace InventoryWorker.Files.Sources;

/// <summary>Bounds that keep a damaged or mistaken file from taking all memory, disk or time. Past one, the file is refused.</summary>
internal static class FileLimits
{
    public const int RowCharacters = 1024 * 1024;

    /// <summary>As many as Excel has.</summary>
    public const int Columns = 16_384;

    /// <summary>How far down a header may stand, below titles and empty rows.</summary>
    public const int HeaderRows = 50;

    private const long AlwaysUnpackedBytes = 256L * 1024 * 1024;

    /// <summary>Sales exports pack to between a fifth and a thirtieth of their size.</summary>
    private const int UnpackedRatio = 100;

    public static long UnpackedBytes(long packedBytes) => Math.Max(AlwaysUnpackedBytes, packedBytes * UnpackedRatio);

    public static string TooLarge(string name) =>
        $"{name} comes to more than 256 MiB and more than {UnpackedRatio} times its size on disk. If that is right, save it as plain CSV.";
}
