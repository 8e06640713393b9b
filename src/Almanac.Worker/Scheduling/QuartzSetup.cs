using Almanac.Pipelines.Storage;
using Almanac.Worker.Hosting;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using Quartz;

namespace Almanac.Worker.Scheduling;

/// <summary>Quartz on a persistent store: SQLite in the home, or PostgreSQL as a cluster.</summary>
internal static class QuartzSetup
{
    // Runs and parts of backtests have separate threads, so that runs which wait for their parts can never starve them.
    public const string Parts = "parts";

    public static void AddTo(IServiceCollection services, Installation installation) => services.AddQuartz(quartz =>
    {
        var settings = installation.Settings;
        quartz.UseTimeProvider(installation.Clock);
        quartz.UseDefaultThreadPool(settings.RunsAtOnce + (installation.IsCluster ? 1 : 0));
        quartz.ConfigureScheduler(scheduler =>
        {
            scheduler.InstanceName = "almanac";
            scheduler.ShutdownJobInterruption = ShutdownJobInterruption.Always;
            scheduler.MaxBatchSize = 1;
            if (installation.IsCluster)
            {
                // A node hears of the jobs that others add only by asking.
                scheduler.IdleWaitTime = TimeSpan.FromSeconds(1);
                scheduler.InstanceId = $"{Environment.MachineName}-{Guid.NewGuid().ToString("N")[..8]}";
            }
        });
        quartz.UsePersistentStore(store => Configure(store, installation));
        if (installation.IsCluster)
        {
            quartz.UseExecutionLimits(limits => limits.ForDefaultGroup(settings.RunsAtOnce).ForGroup(Parts, 1));
        }
    });

    private static void Configure(IPersistentStoreBuilder store, Installation installation)
    {
        if (installation.Home.Database is { } database)
        {
            store.UsePostgres(NpgsqlFactory.Instance, Postgres.ConnectionString(database));
            store.UseClustering(cluster =>
            {
                cluster.CheckinInterval = installation.Settings.Failover / 3;
                cluster.CheckinMisfireThreshold = installation.Settings.Failover * 2 / 3;
            });
        }
        else
        {
            store.UseSqlite(SqliteFactory.Instance, new SqliteConnectionStringBuilder { DataSource = installation.Home.Schedules }.ToString());
        }

        store.ProvisionSchema();
        store.ConfigureStore(options =>
        {
            // Under a minute, the shortest interval, so that however many firings were missed they become one.
            options.MisfireThreshold = TimeSpan.FromSeconds(30);
            options.MisfireHandlerFrequency = TimeSpan.FromSeconds(5);
            options.RecoverFiringsCancelledByShutdown = true;
            options.StoreJobDataAsStrings = true;

            // A full disk or a database outage passes, and must not switch a schedule off for good.
            options.MaxConsecutiveFireFailures = 0;
            options.DbRetryInterval = TimeSpan.FromSeconds(5);
        });
    }
}
