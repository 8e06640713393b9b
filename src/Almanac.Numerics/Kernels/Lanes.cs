using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Almanac.Numerics.Kernels;

/// <summary>
/// Eight doubles, however the processor holds them. Every width does the same fused operations in the same order, so a result is
/// the same to the last bit on all of them.
/// </summary>
internal interface ILanes<TSelf>
    where TSelf : struct, ILanes<TSelf>
{
    static abstract TSelf Broadcast(double value);

    static abstract TSelf Load(ref double source, int offset);

    /// <summary>left × right + addend, rounded once.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    void Store(ref double target, int offset);

    double Sum();
}

internal readonly struct Lanes512(Vector512<double> all) : ILanes<Lanes512>
{
    private readonly Vector512<double> all = all;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ref double source, int offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 MultiplyAdd(Lanes512 left, Lanes512 right, Lanes512 addend) => new(Vector512.FusedMultiplyAdd(left.all, right.all, addend.all));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target, int offset) => all.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => new Lanes256(all.GetLower(), all.GetUpper()).Sum();
}

internal readonly struct Lanes256(Vector256<double> low, Vector256<double> high) : ILanes<Lanes256>
{
    private readonly Vector256<double> low = low, high = high;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Broadcast(double value) => new(Vector256.Create(value), Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 Load(ref double source, int offset) =>
        new(Vector256.LoadUnsafe(ref source, (nuint)offset), Vector256.LoadUnsafe(ref source, (nuint)offset + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes256 MultiplyAdd(Lanes256 left, Lanes256 right, Lanes256 addend) =>
        new(Vector256.FusedMultiplyAdd(left.low, right.low, addend.low), Vector256.FusedMultiplyAdd(left.high, right.high, addend.high));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target, int offset)
    {
        low.StoreUnsafe(ref target, (nuint)offset);
        high.StoreUnsafe(ref target, (nuint)offset + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => new PortableLanes(low.GetLower(), low.GetUpper(), high.GetLower(), high.GetUpper()).Sum();
}

/// <summary>Four pairs, which Arm and older x86 processors hold in registers and the runtime emulates anywhere else.</summary>
internal readonly struct PortableLanes(Vector128<double> a, Vector128<double> b, Vector128<double> c, Vector128<double> d) : ILanes<PortableLanes>
{
    private readonly Vector128<double> a = a, b = b, c = c, d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Broadcast(double value) =>
        new(Vector128.Create(value), Vector128.Create(value), Vector128.Create(value), Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(ref double source, int offset) => new(
        Vector128.LoadUnsafe(ref source, (nuint)offset),
        Vector128.LoadUnsafe(ref source, (nuint)offset + 2),
        Vector128.LoadUnsafe(ref source, (nuint)offset + 4),
        Vector128.LoadUnsafe(ref source, (nuint)offset + 6));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes MultiplyAdd(PortableLanes left, PortableLanes right, PortableLanes addend) => new(
        Vector128.FusedMultiplyAdd(left.a, right.a, addend.a),
        Vector128.FusedMultiplyAdd(left.b, right.b, addend.b),
        Vector128.FusedMultiplyAdd(left.c, right.c, addend.c),
        Vector128.FusedMultiplyAdd(left.d, right.d, addend.d));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref double target, int offset)
    {
        a.StoreUnsafe(ref target, (nuint)offset);
        b.StoreUnsafe(ref target, (nuint)offset + 2);
        c.StoreUnsafe(ref target, (nuint)offset + 4);
        d.StoreUnsafe(ref target, (nuint)offset + 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Sum() => Vector128.Sum(a + c + (b + d));
}
