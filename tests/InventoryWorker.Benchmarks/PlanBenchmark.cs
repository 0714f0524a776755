using System.Diagnostics;
using System.Globalization;
using InventoryWorker.IntegrationTests.Servers;

namespace InventoryWorker.Benchmarks;

/// <summary>The `plan` command as a whole process, start-up included, beside SciPy's fitting alone.</summary>
internal static class PlanBenchmark
{
    private const int Items = 20_000;

    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "inventory-worker.dll");

    public static async Task RunAsync()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var sales = Path.Combine(folder.FullName, "sales.csv");
            await File.WriteAllLinesAsync(sales, Enumerable.Range(0, Items)
                .SelectMany(item => Catalogue.Sales(item, 730).Select(sale => $"{Catalogue.Sku(item)},{sale.Day:O},{sale.Quantity}"))
                .Prepend("sku,date,quantity"));
            var scipy = Number(
                await ExternalProgram.RunAsync("/usr/bin/python3", Path.Combine(AppContext.BaseDirectory, "scipy_baseline.py"), sales));
            Console.WriteLine($"SciPy, five families with KS: {scipy:F2} ms of CPU an item");
            foreach (var model in (string[])["bestFit", "auto"])
            {
                var each = 1000 * await CpuSecondsAsync(model, sales) / Items;
                Console.WriteLine($"plan with {model}, {Items:N0} items x 730 days: {each:F2} ms of CPU an item, {scipy / each:F1}x");
            }

            await SampleAsync(Path.Combine(folder.FullName, "sample.jsonl"));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task SampleAsync(string file)
    {
        await File.WriteAllTextAsync(file, await ExternalProgram.RunAsync("dotnet", Program, "sample"));
        var seconds = new List<double>();
        for (var run = 0; run < 5; run++)
        {
            var clock = Stopwatch.StartNew();
            await ExternalProgram.RunAsync("dotnet", Program, "plan", file);
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        Console.WriteLine($"plan on the sample, median of five: {seconds.Order().ElementAt(2):F2} s");
    }

    private static async Task<double> CpuSecondsAsync(string model, string file)
    {
        const string timed = """
            TIMEFORMAT='%U %S'; { time Inventory__Planning__DemandModel=$0 dotnet "$1" plan "$2" --format csv >/dev/null 2>&1; } 2>&1
            """;
        return (await ExternalProgram.RunAsync("bash", "-c", timed, model, Program, file)).Split(' ').Sum(Number);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
