using System.CommandLine;

namespace InventoryWorker.Commands;

internal static class CommandExtensions
{
    /// <inheritdoc cref="HelpPage.WithExamples"/>
    public static Command WithExamples(this Command command, params string[] examples) => HelpPage.WithExamples(command, examples);

    /// <summary>Where results go.</summary>
    public static TextWriter Output(this ParseResult parsed) => parsed.InvocationConfiguration.Output;

    /// <summary>Where progress and warnings go.</summary>
    public static TextWriter Error(this ParseResult parsed) => parsed.InvocationConfiguration.Error;
}
