using System.CommandLine;
using System.Runtime.CompilerServices;

namespace InventoryWorker.Commands;

internal static class CommandExtensions
{
    private static readonly ConditionalWeakTable<Command, string[]> ExamplesByCommand = [];

    /// <summary>Each example is what follows the program's name, such as "plan sales.csv".</summary>
    public static Command WithExamples(this Command command, params string[] examples)
    {
        ExamplesByCommand.AddOrUpdate(command, examples);
        return command;
    }

    public static string[] Examples(this Command command) => ExamplesByCommand.TryGetValue(command, out var examples) ? examples : [];

    /// <summary>Where results go.</summary>
    public static TextWriter Output(this ParseResult parsed) => parsed.InvocationConfiguration.Output;

    /// <summary>Where progress and warnings go.</summary>
    public static TextWriter Error(this ParseResult parsed) => parsed.InvocationConfiguration.Error;
}
