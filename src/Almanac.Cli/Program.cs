using Almanac.Cli;

return await AlmanacCommand.RunAsync(args, Terminal.Standard());
