using System.Data.Common;
using Almanac.Series;
using Npgsql;

namespace Almanac.Pipelines.Storage;

/// <summary>Connects to a cluster's database. Nothing else names Npgsql, so it is loaded only when there is one.</summary>
internal static class Postgres
{
    public const string Variable = "ALMANAC_DATABASE";

    /// <summary>Unpooled, because advisory locks last as long as the session.</summary>
    public static DbConnection Connect(string database) =>
        new NpgsqlConnection(new NpgsqlConnectionStringBuilder(ConnectionString(database)) { Pooling = false }.ToString());

    /// <summary>Takes <c>Host=db;Database=almanac;Username=...</c> or <c>postgres://user:password@db/almanac</c>.</summary>
    /// <exception cref="InputException">It is neither. The text is never quoted, as it holds the password.</exception>
    public static string ConnectionString(string database)
    {
        try
        {
            var settings = database.StartsWith("postgres", StringComparison.Ordinal) && database.Contains("://", StringComparison.Ordinal)
                ? FromAddress(new Uri(database))
                : new NpgsqlConnectionStringBuilder(database);
            ArgumentException.ThrowIfNullOrEmpty(settings.Host);
            Secrets.Add(settings.Password, settings.SslPassword);
            settings.ApplicationName ??= "almanac";

            // Otherwise every connection looks for Kerberos, which container images lack.
            settings.GssEncryptionMode = database.Contains("gss", StringComparison.OrdinalIgnoreCase) ? settings.GssEncryptionMode : GssEncryptionMode.Disable;
            return settings.ToString();
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            throw new InputException($"{Variable} is not a PostgreSQL connection string; write it like Host=db;Database=almanac;Username=almanac;Password=...");
        }
    }

    private static NpgsqlConnectionStringBuilder FromAddress(Uri address)
    {
        string?[] user = [.. address.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString), null];
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = address.IdnHost,
            Port = address.Port > 0 ? address.Port : NpgsqlConnection.DefaultPort,
            Database = Uri.UnescapeDataString(address.AbsolutePath.TrimStart('/')),
            Username = user[0],
            Password = user[1],
        };
        foreach (var pair in address.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            var value = Uri.UnescapeDataString(pair[^1]);
            settings[pair[0]] = pair[0] == "sslmode" ? value.Replace("-", "") : value;
        }

        return settings;
    }
}
