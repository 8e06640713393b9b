namespace Almanac.Pipelines;

/// <summary>Something wrong in a pipeline file. Line 0 stands for the file as a whole.</summary>
internal sealed record Problem(string File, int Line, string Message)
{
    public override string ToString() => Line > 0 ? $"{File}:{Line}: {Message}" : $"{File}: {Message}";
}
