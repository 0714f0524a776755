using System.CommandLine;

namespace InventoryWorker.Commands;

/// <summary>Words a mistake on the command line briefly, in place of the whole help page.</summary>
internal static class UsageError
{
    public static string Describe(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var problem = parsed.UnmatchedTokens is [var word, ..] && command.Subcommands.Count > 0 && !word.StartsWith('-')
            ? $"'{word}' is not a command. Use one of: {string.Join(", ", command.Subcommands.Select(known => known.Name))}."
            : string.Join('\n', parsed.Errors.Select(error => error.Message).Distinct());
        return $"{problem}\nSee '{HelpPage.PathOf(command)} --help'.";
    }
}
