namespace Almanac.Pipelines;

/// <summary>A pipeline cannot run as written.</summary>
internal sealed class PipelineException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public IReadOnlyList<Problem> Problems { get; } = problems;
}
