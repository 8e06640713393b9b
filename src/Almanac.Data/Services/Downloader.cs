using Almanac.Series;

namespace Almanac.Data.Services;

/// <summary>Runs a service's downloads. A failure is a warning, never a vintage.</summary>
internal static class Downloader
{
    public static async Task<List<SourceWarning>> RunAsync(string source, Service service, DownloadSettings settings, Archive archive,
        CancellationToken cancellation)
    {
        var warnings = new List<SourceWarning>();
        foreach (var job in service.Jobs(new(service, settings, cancellation), archive))
        {
            try
            {
                await job();
            }
            catch (Exception problem) when (problem is DownloadException or InputException)
            {
                var message = service is FredService { Key.Length: > 0 } fred ? problem.Message.Replace(fred.Key, "***") : problem.Message;
                warnings.Add(new(SourceWarningKind.Unreachable, $"source '{source}' was not updated: {message}"));
                if (problem is DownloadException { ServiceIsDown: true })
                {
                    break;
                }
            }
        }

        return warnings;
    }
}
