using Microsoft.Extensions.Time.Testing;

namespace Almanac.Worker.Tests;

/// <summary>
/// A clock that moves only when a test moves it, but on which short waits also end by themselves. Quartz polls with such waits,
/// and one that began just after a jump would otherwise last for ever.
/// </summary>
internal sealed class JumpingClock(DateTimeOffset start) : FakeTimeProvider(start)
{
    private static readonly TimeSpan Short = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Soon = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new Either(base.CreateTimer(callback, state, Never, Never), System.CreateTimer(callback, state, Never, Never));
        timer.Change(dueTime, period);
        return timer;
    }

    private sealed class Either(ITimer fake, ITimer real) : ITimer
    {
        public bool Change(TimeSpan dueTime, TimeSpan period) => real.Change(dueTime != Never && dueTime < Short ? Soon : Never, Never) & fake.Change(dueTime, period);

        public void Dispose()
        {
            real.Dispose();
            fake.Dispose();
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
