using Almanac.Pipelines.Storage;

namespace Almanac.Worker.Hosting;

/// <summary>What one worker serves: a folder of pipelines, into a home.</summary>
internal sealed record Installation(string Folder, Home Home, HostSettings Settings)
{
    /// <summary>Says when schedules are due.</summary>
    public TimeProvider Clock { get; init; } = TimeProvider.System;

    public bool IsCluster => Home.Database is not null;
}
