using Surety.Numerics;

namespace Surety.Formulas;

/// <summary>Estimates the range of a function that can only be called at points. An extreme between those points is missed.</summary>
internal static class BlackBox
{
    public static bool IsIn(Tape tape) => Array.Exists(tape.Nodes, node => node.External is not (null or IEnclosed));

    /// <summary>The hull of the values at the centre, at both ends of each axis, and at the two corners that those point to.</summary>
    public static Interval Range(ExternalFunction function, Interval[] box)
    {
        int[] wide = [.. Enumerable.Range(0, box.Length).Where(i => box[i].Width > 0)];
        double[] centre = Array.ConvertAll(box, side => side.Middle), least = [.. centre], most = [.. centre];
        double[] values = At(function,
            [centre, .. wide.SelectMany(i => (double[][])[Moved(centre, i, box[i].Lower), Moved(centre, i, box[i].Upper)])]);
        foreach (var (k, i) in wide.Index())
        {
            (double Value, double At)[] tried = [(values[2 * k + 1], box[i].Lower), (values[2 * k + 2], box[i].Upper), (values[0], centre[i])];
            (least[i], most[i]) = (tried.MinBy(point => point.Value).At, tried.MaxBy(point => point.Value).At);
        }
        return values.Concat(wide.Length > 1 ? At(function, [least, most]) : []).Select(IntervalArithmetic.Point).Aggregate(IntervalArithmetic.Hull);
    }

    private static double[] Moved(double[] point, int axis, double value) => [.. point[..axis], value, .. point[(axis + 1)..]];

    private static double[] At(ExternalFunction function, double[][] points)
    {
        var values = new double[points.Length];
        function.Evaluate([.. points[0].Select((_, axis) => Array.ConvertAll(points, point => point[axis]))], values);
        return values;
    }
}
