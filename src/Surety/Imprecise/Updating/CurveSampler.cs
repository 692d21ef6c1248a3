using System.Runtime.CompilerServices;
using Surety.Numerics;

namespace Surety.Imprecise;

/// <summary>
/// Draws random distributions inside a box, as about a thousand point masses. The points are placed in random order, since
/// any fixed order crowds the curves to one side. Each falls uniformly among the values that its placed neighbours and the
/// stated mean still allow, so the mean is met exactly. Each thread needs its own.
/// </summary>
internal sealed class CurveSampler
{
    private const int Points = 1000;

    private readonly FocalElement[] _atoms;

    // Points of one chain ascend. Before[k] is the mass of the points ahead of point k.
    private readonly int[] _chainStart, _chainEnd, _order, _left, _right;
    private readonly double[] _before;
    private readonly double? _mean, _sd;
    private readonly double[]? _tightest, _widest;

    public CurveSampler(Prior prior)
    {
        (_mean, _sd) = (prior.Mean, prior.Sd);
        FocalElement[] cells = prior.Cells;
        bool oneChain = _mean is null && cells.Zip(cells.Skip(1))
            .All(pair => pair.First.Lower <= pair.Second.Lower && pair.First.Upper <= pair.Second.Upper);
        List<FocalElement> atoms = [];
        List<int> starts = [], ends = [];
        foreach (FocalElement cell in cells)
        {
            int count = Math.Max(1, (int)Math.Round(cell.Mass * Points));
            starts.AddRange(Enumerable.Repeat(atoms.Count, count));
            ends.AddRange(Enumerable.Repeat(atoms.Count + count, count));
            atoms.AddRange(Enumerable.Repeat(cell with { Mass = cell.Mass / count }, count));
        }
        _atoms = [.. atoms];
        (_chainStart, _chainEnd) = oneChain ? (new int[Count], [.. Enumerable.Repeat(Count, Count)]) : (starts.ToArray(), ends.ToArray());
        (_order, _left, _right, Values, Masses) = (new int[Count], new int[Count], new int[Count], new double[Count], new double[Count]);
        _before = [0, .. FocalBox.Cumulative(Array.ConvertAll(_atoms, atom => atom.Mass))];
        if (_mean is not { } mean || _sd is null) return;

        (_tightest, _widest) = (FactsBox.Tightest(_atoms, mean), new double[Count]);
        double spare = mean - _atoms.Sum(atom => atom.Mass * atom.Lower);
        for (int k = Count - 1; k >= 0; k--)
        {
            _widest[k] = Math.Clamp(_atoms[k].Lower + spare / _atoms[k].Mass, _atoms[k].Lower, _atoms[k].Upper);
            spare -= _atoms[k].Mass * (_widest[k] - _atoms[k].Lower);
        }
    }

    public int Count => _atoms.Length;

    /// <summary>The last curve's points, ascending.</summary>
    public double[] Values { get; }

    public double[] Masses { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(RandomStream stream)
    {
        double least = 0, most = 0;
        for (int k = 0; k < Count; k++)
        {
            (_order[k], _left[k], _right[k], Masses[k]) = (k, k - 1, k + 1, _atoms[k].Mass);
            (least, most) = (least + _atoms[k].Mass * _atoms[k].Lower, most + _atoms[k].Mass * _atoms[k].Upper);
        }
        stream.Shuffle<int>(_order);

        // Taking the points out of a linked list, last first, leaves each with the neighbours that are placed before it.
        for (int i = Count - 1; i >= 0; i--)
        {
            int left = _left[_order[i]], right = _right[_order[i]];
            if (left >= 0) _right[left] = right;
            if (right < Count) _left[right] = left;
        }

        foreach (int k in _order)
        {
            int left = Math.Max(_left[k], _chainStart[k] - 1), right = Math.Min(_right[k], _chainEnd[k]);
            double floor = left < _chainStart[k] ? _atoms[k].Lower : Math.Max(_atoms[k].Lower, Values[left]);
            double ceiling = right == _chainEnd[k] ? _atoms[k].Upper : Math.Min(_atoms[k].Upper, Values[right]);
            double from = floor, to = ceiling, lifted = _before[right] - _before[k], held = _before[k + 1] - _before[left + 1];
            if (_mean is { } mean) (from, to) = (Math.Max(floor, ceiling - (most - mean) / held), Math.Min(ceiling, floor + (mean - least) / lifted));
            double value = Values[k] = Math.Max(floor, Math.Min(ceiling, from + stream.NextUniform() * (to - from)));
            (least, most) = (least + lifted * (value - floor), most - held * (ceiling - value));
        }

        if (_sd is { } sd) MeetSpread(_mean!.Value, sd);
        for (int k = 1; k < Count; k++)
        {
            if (Values[k] >= Values[k - 1]) continue;
            Array.Sort(Values, Masses);
            break;
        }
    }

    // A blend with the curve of least or of greatest variance keeps the mean and the percentiles.
    private void MeetSpread(double mean, double sd)
    {
        double variance = 0, cross = 0, square = 0;
        for (int k = 0; k < Count; k++) variance += Masses[k] * (Values[k] - mean) * (Values[k] - mean);
        double[] other = variance > sd * sd ? _tightest! : _widest!;
        for (int k = 0; k < Count; k++)
            (cross, square) = (cross + Masses[k] * (Values[k] - mean) * (other[k] - Values[k]),
                square + Masses[k] * (other[k] - Values[k]) * (other[k] - Values[k]));
        double Excess(double share) => variance + share * (2 * cross + share * square) - sd * sd;
        double blend = Excess(0) < 0 == Excess(1) < 0 ? 1 : Roots.Find(Excess, 0, 1);
        for (int k = 0; k < Count; k++) Values[k] = Math.Clamp(double.Lerp(Values[k], other[k], blend), _atoms[k].Lower, _atoms[k].Upper);
    }
}
