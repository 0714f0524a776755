using System.CommandLine;
using System.CommandLine.Invocation;

namespace InventoryWorker.Commands;

internal sealed class VersionPage : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(typeof(VersionPage).Assembly.GetName().Version!.ToString(3));
        return ExitCodes.Done;
    }
}
