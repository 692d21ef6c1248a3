using System.Numerics;
using System.Runtime.CompilerServices;

namespace Surety.FaultTrees;

/// <summary>
/// The probability of the top event with and without each event, from one pass up a diagram and one down; for one draw
/// (<see cref="One"/>) or eight (<see cref="Eight"/>). Both are sums of positive terms, so a true zero stays zero.
/// It holds buffers, so each thread needs its own.
/// </summary>
internal sealed class Conditionals<T> where T : struct, ILanes<T>
{
    private readonly Diagram _diagram;
    private readonly T[] _values, _reach;

    // Variables are numbered through the whole diagram: the events, then the modules' roots.
    private readonly T[] _with, _without, _slope;
    private readonly int[] _levels;
    private readonly int[][] _variables;

    // What passes each level by. A range of levels is cut where its ends first differ in binary, and each half is kept at its outer end.
    private readonly T[] _passing;

    public Conditionals(Diagram diagram)
    {
        (_diagram, _values, _reach, _levels) = (diagram, new T[2 * diagram.Count], new T[2 * diagram.Count], new int[diagram.Count]);
        int count = diagram.Events + diagram.Modules.Count, widest = 1;
        (_with, _without, _slope, _variables) = (new T[count], new T[count], new T[count], new int[diagram.Modules.Count][]);
        var numbers = new Dictionary<int, int>();
        for (int m = 0; m < _variables.Length; m++)
        {
            Module module = diagram.Modules[m];
            numbers[module.Root] = diagram.Events + m;
            _variables[m] = new int[module.Variables.Length];
            for (int level = 0; level < module.Variables.Length; level++)
            {
                int place = module.Variables[level] >> 1;
                (_levels[place], _variables[m][level]) = (level, place <= diagram.Events ? place - 1 : numbers[place]);
            }
            widest = Math.Max(widest, module.Variables.Length);
        }
        _passing = new T[widest * Rows(widest)];
        _values[1] = T.Unit;
    }

    /// <summary>Gives the probability of an event, counted from 0.</summary>
    public void Set(int index, T probability) => (_values[2 * index + 2], _values[2 * index + 3]) = (probability, T.Unit - probability);

    public T With(int index) => _with[index];

    public T Without(int index) => _without[index];

    public T Birnbaum(int index) => _slope[index];

    /// <summary>Makes both passes, and gives the probability of the top event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Run()
    {
        ReadOnlySpan<Decision> decisions = _diagram.Decisions;
        T[] values = _values;
        for (int place = _diagram.Events + 1; place < decisions.Length; place++)
        {
            var (test, high, low) = decisions[place];
            T p = values[test], q = values[test + 1];
            values[2 * place] = p * values[high] + q * values[low];
            values[2 * place + 1] = p * values[high ^ 1] + q * values[low ^ 1];
        }

        int root = _diagram.Root;
        for (int i = 0; i < _with.Length; i++) (_with[i], _without[i], _slope[i]) = (values[root], values[root], default);
        Array.Clear(_reach);
        if (root >> 1 > 0 && root >> 1 <= _diagram.Events) Seed((root >> 1) - 1);
        for (int m = _variables.Length - 1; m >= 0; m--)
        {
            if (_diagram.Modules[m].Root == root >> 1) Seed(_diagram.Events + m);
            Descend(m);
        }
        return values[root];
    }

    private static int Rows(int levels) => BitOperations.Log2((uint)levels) + 2;

    private void Seed(int number) => (_with[number], _without[number], _slope[number]) =
        (_diagram.Root & 1) == 0 ? (T.Unit, default(T), T.Unit) : (default(T), T.Unit, default(T) - T.Unit);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(int m)
    {
        ReadOnlySpan<Decision> decisions = _diagram.Decisions;
        Module module = _diagram.Modules[m];
        int[] variables = _variables[m];
        T[] values = _values, reach = _reach;
        int own = _diagram.Events + m, levels = variables.Length;
        T ifTrue = _with[own], ifFalse = _without[own], slope = _slope[own];
        foreach (int number in variables) _with[number] = _without[number] = _slope[number] = default;
        Array.Clear(_passing, 0, levels * Rows(levels));

        reach[2 * module.Root] = T.Unit;
        Pass(0, _levels[decisions[module.Root].Test >> 1] - 1, levels, ifTrue * values[2 * module.Root] + ifFalse * values[2 * module.Root + 1]);
        for (int place = module.Root; place >= module.First; place--)
        {
            var (test, high, low) = decisions[place];
            int level = _levels[test >> 1], number = variables[level];
            T even = reach[2 * place], odd = reach[2 * place + 1], p = values[test], q = values[test + 1];
            T holds = even * ifTrue + odd * ifFalse, fails = even * ifFalse + odd * ifTrue;
            T highP = values[high], highQ = values[high ^ 1], lowP = values[low], lowQ = values[low ^ 1];
            T with = holds * highP + fails * highQ, without = holds * lowP + fails * lowQ;
            _with[number] += with;
            _without[number] += without;
            _slope[number] += slope * (even - odd) * T.WhereLess(lowP, highQ, highP - lowP, lowQ - highQ);
            reach[high] += p * even;
            reach[high ^ 1] += p * odd;
            reach[low] += q * even;
            reach[low ^ 1] += q * odd;
            Pass(level + 1, (high < 2 ? levels : _levels[decisions[high >> 1].Test >> 1]) - 1, levels, p * with);
            Pass(level + 1, (low < 2 ? levels : _levels[decisions[low >> 1].Test >> 1]) - 1, levels, q * without);
        }

        for (int row = 1; row < Rows(levels); row++)
        {
            Span<T> kept = _passing.AsSpan(row * levels, levels);
            int half = 1 << (row - 1);
            for (int level = 1; level < levels; level++)
                if ((level & half) == 0 && (level & (half - 1)) != 0) kept[level] += kept[level - 1];
            for (int level = levels - 2; level >= 0; level--)
                if ((level & half) != 0 && ((level + 1) & half) != 0) kept[level] += kept[level + 1];
            for (int level = 0; level < levels; level++) _passing[level] += kept[level];
        }
        for (int level = 0; level < levels; level++)
        {
            _with[variables[level]] += _passing[level];
            _without[variables[level]] += _passing[level];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(int from, int to, int levels, T amount)
    {
        if (from > to) return;
        int row = from == to ? 0 : (BitOperations.Log2((uint)(from ^ to)) + 1) * levels;
        _passing[row + from] += amount;
        if (from != to) _passing[row + to] += amount;
    }
}
