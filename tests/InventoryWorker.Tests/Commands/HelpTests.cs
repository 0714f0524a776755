using System.CommandLine;
using InventoryWorker.Commands;
using InventoryWorker.Tests.Files;

namespace InventoryWorker.Tests.Commands;

public sealed class HelpTests
{
    private static readonly Command Root = CommandLine.CreateRoot();

    /// <summary>Scripts are written against these pages. After a deliberate change, copy help.received.txt over help.txt.</summary>
    [Fact]
    public async Task The_help_pages_are_as_approved()
    {
        var pages = "";
        foreach (var command in AndBelow(Root))
        {
            var path = HelpPage.PathOf(command);
            var (exit, output, _) = await Scratch.RunAsync([.. path.Split(' ').Skip(1), "--help"]);
            Assert.Equal(0, exit);
            pages += $"$ {path} --help\n{output}\n";
        }

        var approved = await File.ReadAllTextAsync(Checkout.PathOf("tests/InventoryWorker.Tests/Commands/help.txt"));
        if (pages != approved)
        {
            await File.WriteAllTextAsync(Checkout.PathOf("tests/InventoryWorker.Tests/Commands/help.received.txt"), pages);
        }

        Assert.Equal(approved, pages);
    }

    [Fact]
    public void Every_command_has_an_example_and_every_example_parses() => Assert.All(Root.Subcommands, command =>
    {
        Assert.NotEmpty(command.Examples());
        Assert.All(
            AndBelow(command).SelectMany(below => below.Examples()), example => Assert.Empty(Root.Parse(example.Split(" > ")[0]).Errors));
    });

    [Fact]
    public async Task The_version_is_that_of_the_package()
    {
        var (exit, output, _) = await Scratch.RunAsync("--version");
        Assert.Equal(0, exit);
        Assert.Contains($"<Version>{output.Trim()}</Version>", await File.ReadAllTextAsync(Checkout.PathOf("Directory.Build.props")));
    }

    [Theory]
    [InlineData("pln", "'pln' is not a command")]
    [InlineData("plan", "inventory-worker plan --help")]
    [InlineData("plan missing.csv", "There is no file 'missing.csv'")]
    [InlineData("plan .", "is a folder")]
    [InlineData("plan a.csv --asof 2025-01-01", "'--asof' is not an option")]
    [InlineData("plan a.csv --as-of 01/02/2025", "Write the year first")]
    [InlineData("plan a.csv --format xml", "--format cannot be 'xml'. Use one of: table, csv, json")]
    [InlineData("plan a.csv --period", "--period")]
    [InlineData("plan a.csv --vary colour", "orderCost")]
    [InlineData("import a.csv --column amount", "--column cannot be 'amount'")]
    [InlineData("import a.csv --table sales", "--table cannot be 'sales'")]
    [InlineData("fit a.csv --encoding klingon", "--encoding cannot be")]
    public async Task A_mistake_is_exit_code_2_and_a_message_without_a_stack_trace(string arguments, string message)
    {
        var (exit, output, error) = await Scratch.RunAsync(arguments.Split(' '));
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(message, error);
        Assert.DoesNotContain("Exception", error);
    }

    private static IEnumerable<Command> AndBelow(Command command) => command.Subcommands.SelectMany(AndBelow).Prepend(command);
}
