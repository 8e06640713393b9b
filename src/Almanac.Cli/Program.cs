using Almanac.Cli;

return await AlmanacCommand.RunAsync(args, Terminal.Standard());

// Without this, ASP.NET Core's source generator would make the class public.
internal sealed partial class Program;
