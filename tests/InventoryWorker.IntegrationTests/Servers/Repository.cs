namespace InventoryWorker.IntegrationTests.Servers;

/// <summary>The checkout that the tests were built in.</summary>
internal static class Repository
{
    public static string PathOf(string relativePath)
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "InventoryWorker.sln")))
            {
                return Path.Combine(folder.FullName, relativePath);
            }
        }

        throw new InvalidOperationException($"No InventoryWorker.sln lies above {AppContext.BaseDirectory}.");
    }
}
