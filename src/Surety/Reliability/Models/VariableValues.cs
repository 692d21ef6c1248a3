using Surety.Formulas;

namespace Surety.Reliability;

/// <summary>The values of the variables at one point, as C# code sees them. Valid only during the call that receives it.</summary>
public readonly ref struct VariableValues
{
    private readonly Dictionary<string, int> _places;
    private readonly ReadOnlySpan<double> _values;

    internal VariableValues(Dictionary<string, int> places, ReadOnlySpan<double> values)
    {
        _places = places;
        _values = values;
    }

    /// <summary>The value of a variable.</summary>
    /// <exception cref="KeyNotFoundException">There is no such variable.</exception>
    public double this[string name] => _places.TryGetValue(name, out int place) ? _values[place] : throw new KeyNotFoundException(Compiler.Unknown(name, _places.Keys));

    /// <summary>The value of a variable by its place in the order given; faster than by name.</summary>
    public double this[int place] => _values[place];

    internal static Dictionary<string, int> Index(IEnumerable<string> names) => names.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
}

/// <summary>A C# delegate as an operation of a tape.</summary>
internal sealed class CodeFunction(IEnumerable<string> names, Func<VariableValues, double> code) : ExternalFunction
{
    private readonly Dictionary<string, int> _places = VariableValues.Index(names);

    public override void Evaluate(double[][] arguments, Span<double> results)
    {
        var point = new double[arguments.Length];
        for (int sample = 0; sample < results.Length; sample++)
        {
            for (int k = 0; k < point.Length; k++) point[k] = arguments[k][sample];
            results[sample] = code(new VariableValues(_places, point));
        }
    }
}
