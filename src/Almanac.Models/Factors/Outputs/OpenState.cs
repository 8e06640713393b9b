using System.Runtime.CompilerServices;
using Almanac.Numerics.Kernels;

namespace Almanac.Models.Factors.Outputs;

/// <summary>A constant, plus weights on the seats of an <see cref="OpenState"/>.</summary>
internal sealed class Form
{
    public double Constant { get; set; }

    public List<(int Seat, double Weight)> Terms { get; } = [];

    public Form Cleared()
    {
        Constant = 0;
        Terms.Clear();
        return this;
    }
}

/// <summary>The state of a Kalman filter whose members come and go, so that it holds only what later observations depend on.</summary>
internal sealed class OpenState
{
    private double[] means = new double[Kernel.Width], gains = new double[Kernel.Width], covariances = new double[Kernel.Width * Kernel.Width];
    private bool[] taken = new bool[Kernel.Width];
    private int extent = Kernel.Width;

    /// <summary>Given all that was observed so far.</summary>
    [MethodImpl(Kernel.Hot)]
    public (double Mean, double Variance) Predict(Form form)
    {
        var (mean, variance) = (form.Constant, 0.0);
        gains.AsSpan(0, extent).Clear();
        foreach (var (seat, weight) in form.Terms)
        {
            Kernel.Add(gains.AsSpan(0, extent), weight, covariances.AsSpan(seat * means.Length, extent));
        }

        foreach (var (seat, weight) in form.Terms)
        {
            (mean, variance) = (mean + (weight * means[seat]), variance + (weight * gains[seat]));
        }

        return (mean, variance);
    }

    /// <summary>Takes in that the form, plus independent noise of this variance, has this value.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Observe(Form form, double noise, double value)
    {
        var (mean, variance) = Predict(form);
        Kernel.Add(means.AsSpan(0, extent), (value - mean) / (variance + noise), gains.AsSpan(0, extent));
        Kernel.AddOuter(covariances, means.Length, -1 / (variance + noise), gains.AsSpan(0, extent));
    }

    /// <summary>Adds the form, plus independent noise of this variance, as a member, and returns its seat.</summary>
    [MethodImpl(Kernel.Hot)]
    public int Admit(Form form, double noise)
    {
        var seat = Array.IndexOf(taken, false) is var free and >= 0 ? free : Grow();
        (taken[seat], extent) = (true, Math.Max(extent, Kernel.Padded(seat + 1)));
        (means[seat], var variance) = Predict(form);
        gains[seat] = variance + noise;
        Write(seat);
        return seat;
    }

    [MethodImpl(Kernel.Hot)]
    public void Release(int seat)
    {
        gains.AsSpan(0, extent).Clear();
        Write(seat);
        taken[seat] = false;
        extent = Kernel.Padded(Math.Max(0, Array.LastIndexOf(taken, true, extent - 1)) + 1);
    }

    [MethodImpl(Kernel.Hot)]
    private void Write(int seat)
    {
        for (var other = 0; other < extent; other++)
        {
            covariances[(seat * means.Length) + other] = covariances[(other * means.Length) + seat] = gains[other];
        }
    }

    private int Grow()
    {
        var (size, larger) = (means.Length, new double[4 * covariances.Length]);
        for (var row = 0; row < size; row++)
        {
            covariances.AsSpan(row * size, size).CopyTo(larger.AsSpan(row * 2 * size));
        }

        (means, gains, taken, covariances) = ([.. means, .. new double[size]], new double[2 * size], [.. taken, .. new bool[size]], larger);
        return size;
    }
}
