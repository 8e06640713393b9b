namespace Almanac.Evaluation.Scores;

/// <summary>The paths of a run's backtest and of its own origin.</summary>
internal sealed class IssuedPaths
{
    public IssuedPaths(EvaluationInput input)
    {
        Past = IssuedPath.Of(input.Results.Past, input);
        Current = IssuedPath.Of(input.Results.Current, input);
        var backtested = input.Results.Past.Where(run => run.Origin == input.Results.Origin).Select(run => run.Model).ToHashSet();
        All = [.. Past, .. Current.Where(issued => !backtested.Contains(issued.Run.Model))];
    }

    public IReadOnlyList<IssuedPath> Past { get; }

    public IReadOnlyList<IssuedPath> Current { get; }

    /// <summary><see cref="Past"/>, then <see cref="Current"/> unless the backtest already reached the run's own origin.</summary>
    public IReadOnlyList<IssuedPath> All { get; }
}
