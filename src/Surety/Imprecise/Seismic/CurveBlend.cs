using Surety.Formulas;
using Surety.Numerics;
using static Surety.Formulas.IntervalArithmetic;

namespace Surety.Imprecise;

/// <summary>
/// The frequency under a hazard between two percentile curves. The first argument is the place among the curves, counted
/// from 0, and the others are the frequencies under each.
/// </summary>
/// <param name="rises">Whether those frequencies are known to ascend, as they do when stronger shaking never helps.</param>
internal sealed class CurveBlend(bool rises) : ExternalFunction, IEnclosed
{
    public bool IsExact => false;

    public bool IsMultilinear => false;

    public long Cost => 20;

    public override void Evaluate(double[][] arguments, Span<double> results)
    {
        for (int k = 0; k < results.Length; k++)
        {
            int below = Math.Clamp((int)arguments[0][k], 0, arguments.Length - 3);
            results[k] = double.Lerp(arguments[below + 1][k], arguments[below + 2][k], arguments[0][k] - below);
        }
    }

    public Interval Enclose(ReadOnlySpan<Interval> arguments, Span<Interval> slopes)
    {
        Interval place = arguments[0];
        Interval? range = null, slope = null;
        slopes.Clear();
        int first = Math.Clamp((int)place.Lower, 0, arguments.Length - 3),
            last = Math.Clamp((int)Math.Ceiling(place.Upper) - 1, first, arguments.Length - 3);
        for (int below = first; below <= last; below++)
        {
            Interval along = IntervalFunctions.Within(place - Point(below), 0, 1), low = arguments[below + 1], high = arguments[below + 2];
            Interval At(double share) => (Point(1) - Point(share)) * low + Point(share) * high;
            Interval here = Hull(At(along.Lower), At(along.Upper));
            (range, slope) = (Hull(range ?? here, here), Hull(slope ?? high - low, high - low));
            if (slopes.IsEmpty) continue;
            (slopes[below + 1], slopes[below + 2]) = first == last ? (Point(1) - along, along) : (new(0, 1), new(0, 1));
        }
        if (!slopes.IsEmpty) slopes[0] = rises ? IntervalFunctions.Within(slope!.Value, 0, double.PositiveInfinity) : slope!.Value;
        return range!.Value;
    }
}
