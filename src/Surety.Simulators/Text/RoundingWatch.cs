namespace Surety.Simulators;

/// <summary>Notices a fixed-width field that is too coarse for the values put in it, as F8.3 is for a permeability of 1e-6.</summary>
internal sealed class RoundingWatch(Placeholder placeholder, int input)
{
    private double _least = double.PositiveInfinity, _most = double.NegativeInfinity, _worst;

    /// <summary>A warning, if the rounding is not small beside the range of the values, or beside a value that never changes.</summary>
    public string? Doubt => _worst > (_most > _least ? 0.01 * (_most - _least) : 1e-3 * Math.Abs(_most))
        ? $"{placeholder.Written} rounds {placeholder.Name} by up to {Prose.Number(_worst, 2)}, and its values lie between {Prose.Number(_least, 5)} and {Prose.Number(_most, 5)}, so the program does not see them as they are; give the field more digits."
        : null;

    public void See(double[] point)
    {
        double value = point[input];
        (_least, _most) = (Math.Min(_least, value), Math.Max(_most, value));
        _worst = Math.Max(_worst, Math.Abs(FieldFormat.ValueOf(placeholder.Write(value)) - value));
    }
}
