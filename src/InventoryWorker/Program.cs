using System.Text;
using InventoryWorker.Commands;

using var profile = args is ["plan", ..] ? StartupProfile.Start() : null;

// Results are UTF-8 wherever the program runs, so that a redirected file reads the same on every machine.
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
return await CommandLine.RunAsync(args, Console.Out, Console.Error);
