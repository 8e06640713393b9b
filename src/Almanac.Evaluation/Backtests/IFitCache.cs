namespace Almanac.Evaluation.Backtests;

/// <summary>Keeps results between runs, under keys that cover all they depend on. Called from several threads.</summary>
internal interface IFitCache
{
    /// <summary>Quick, and true even if what is stored turns out to be damaged.</summary>
    bool Has(string key);

    /// <summary>Null if nothing whole is stored under the key.</summary>
    T? Load<T>(string key)
        where T : class;

    void Store<T>(string key, T value)
        where T : class;
}
