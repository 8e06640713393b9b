namespace Almanac.Numerics.Regression;

/// <summary>The data cannot tell some coefficients apart. The message names them and is fit for users.</summary>
internal sealed class CollinearityException(string message) : Exception(message)
{
    /// <summary>For a column that is a linear combination of the columns before it, with those <paramref name="weights"/>.</summary>
    /// <param name="names">The names of all columns.</param>
    /// <param name="weights">One for each earlier column, scaled as if every column had length 1.</param>
    public static CollinearityException Of(IReadOnlyList<string> names, IReadOnlyList<double> weights)
    {
        var partners = Enumerable.Range(0, weights.Count).Where(column => Math.Abs(weights[column]) > 1e-5).Select(column => $"'{names[column]}'").ToList();
        return new(partners.Count == 0
            ? $"'{names[weights.Count]}' is zero throughout the sample; drop it or lengthen the sample"
            : $"'{names[weights.Count]}' is collinear with {string.Join(", ", partners)} over the sample; drop one of them");
    }
}
