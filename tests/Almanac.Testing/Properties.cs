using CsCheck;

namespace Almanac.Testing;

/// <summary>Property tests that try the same cases in every run. CsCheck's own <c>seed</c> fixes only the first case.</summary>
public static class Properties
{
    /// <summary>Checks an assertion on generated cases. A failing case is handed to CsCheck, which shrinks and prints it.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var seeds = new Random(count);
        for (var trial = 0; trial < count; trial++)
        {
            var source = new PCG(1, (ulong)seeds.NextInt64());
            var seed = source.ToString();
            try
            {
                assert(cases.Generate(source, null, out _));
            }
            catch (Exception)
            {
                cases.Sample(assert, seed: seed, iter: Math.Min(count, 100), threads: 1);
                throw;
            }
        }
    }

    public static void ForAll<T>(this Gen<T> cases, int count, Func<T, bool> holds) => cases.ForAll(count, value => Xunit.Assert.True(holds(value)));

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> cases, int count, Action<T1, T2> assert) => cases.ForAll(count, value => assert(value.Item1, value.Item2));

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, int count, Action<T1, T2, T3> assert) =>
        cases.ForAll(count, value => assert(value.Item1, value.Item2, value.Item3));
}
