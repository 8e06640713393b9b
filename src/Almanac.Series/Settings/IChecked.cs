namespace Almanac.Series.Settings;

/// <summary>Settings with rules beyond their types and ranges. Every such object in a pipeline is checked before anything runs.</summary>
internal interface IChecked
{
    IEnumerable<SettingProblem> Check();
}

/// <summary>Something wrong in a settings object.</summary>
/// <param name="Key">The offending key below that object, as users write it (<c>pooling.eta</c>, <c>design.2</c>), or empty.</param>
/// <param name="Message">What is wrong and what to do.</param>
internal sealed record SettingProblem(string Key, string Message);
