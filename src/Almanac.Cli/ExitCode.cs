namespace Almanac.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>Published, but a model failed on the newest data or a source could not be reached.</summary>
    public const int Degraded = 3;

    /// <summary>The code for several pipelines together.</summary>
    public static int Worse(int one, int other) => Array.Find([BadInput, Failed, Degraded], code => code == one || code == other);
}
