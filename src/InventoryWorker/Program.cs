using System.CommandLine;

return await new RootCommand("Replenishment policies and orders from demand history.").Parse(args).InvokeAsync();
