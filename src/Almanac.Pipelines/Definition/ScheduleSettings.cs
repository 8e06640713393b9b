using Almanac.Series.Settings;

namespace Almanac.Pipelines.Definition;

/// <summary>When the worker runs a pipeline.</summary>
internal sealed record ScheduleSettings : IChecked
{
    /// <summary>Five fields with their Unix meaning: minute, hour, day of the month, month, day of the week.</summary>
    public required string Cron { get; init; }

    /// <summary>An IANA time zone, such as Europe/London. Default: UTC.</summary>
    public string Timezone { get; init; } = "UTC";

    internal TimeZoneInfo Zone => TimeZoneInfo.FindSystemTimeZoneById(Timezone);

    IEnumerable<SettingProblem> IChecked.Check()
    {
        if (UnixCron.MistakeIn(Cron) is { } mistake)
        {
            yield return new("cron", mistake);
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(Timezone, out _))
        {
            var advice = Spelling.Suggest(Timezone.Replace(' ', '_'), TimeZoneInfo.GetSystemTimeZones().Select(zone => zone.Id));
            yield return new("timezone", $"no time zone '{Timezone}'; {(advice.EndsWith('?') ? advice : "give an IANA name, such as Europe/London or America/New_York")}");
        }
    }
}
