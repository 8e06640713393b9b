namespace Almanac.Evaluation;

internal static class InOrder
{
    /// <summary>Maps in parallel and keeps the items' order, so that results do not depend on the thread count.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, int threads, Func<T, TResult> map)
    {
        var results = new TResult[items.Count];
        Parallel.For(0, items.Count, new ParallelOptions { MaxDegreeOfParallelism = Math.Max(1, threads) }, index => results[index] = map(items[index]));
        return results;
    }
}
