namespace InventoryWorker.Tests.Commands;

/// <summary>Finds files of the repository that the tests run in.</summary>
internal static class Checkout
{
    public static string PathOf(string relative)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "InventoryWorker.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return Path.Combine(folder.FullName, relative);
    }
}
