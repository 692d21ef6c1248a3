using Surety.Distributions;
using Surety.Formulas;
using Surety.Reliability;

namespace Surety.FaultTrees;

/// <summary>The values of a model's names with every variable at its mean, at the mission time or at another.</summary>
internal sealed class PointValues
{
    private readonly Dictionary<string, Tape> _tapes = [];
    private readonly Compiler _compiler;
    private readonly double[] _point;

    public PointValues(RandomModel model, double? missionTime)
    {
        Definition? own = model.Definitions.GetValueOrDefault(FailureLaw.Time);
        MissionTime = missionTime ?? (own is null ? FailureLaw.DefaultTime : (own as Definition.Constant)?.Value);
        Model = MissionTime is { } time ? model.With(FailureLaw.Time, new Definition.Constant(time)) : model;
        _point = new double[model.Joint.Dimension + 1];
        _compiler = new((MissionTime is null ? model : model.With(FailureLaw.Time, new Definition.Input(_point.Length - 1))).Definitions);
        for (int i = 0; i < _point.Length - 1; i++) _point[i] = Mean(model.Joint.Marginals[i]);
    }

    /// <summary>The model, with the mission time set.</summary>
    public RandomModel Model { get; }

    /// <summary>Null when the model makes it a variable or a formula.</summary>
    public double? MissionTime { get; }

    /// <summary>Whether any value that was asked for depends on the time.</summary>
    public bool IsTimed { get; private set; }

    /// <summary>The value of a formula.</summary>
    public double Of(string formula, double? time = null)
    {
        Definition? definition = Model.Definitions.GetValueOrDefault(formula);
        if (formula != FailureLaw.Time && definition is Definition.Constant constant) return constant.Value;

        // Like events have the same law, and share one tape.
        string key = (definition as Definition.Named)?.Formula.Text ?? formula;
        lock (_tapes)
        {
            if (!_tapes.TryGetValue(key, out Tape? tape))
            {
                tape = _tapes[key] = _compiler.CompileNumber(Formula.Parse(formula));
                IsTimed |= tape.Inputs.Contains(_point.Length - 1);
            }
            _point[^1] = time ?? MissionTime ?? 0;
            return tape.Evaluate(_point);
        }
    }

    /// <summary>The probability of each of some logic's events.</summary>
    /// <exception cref="AnalysisException">One is no probability.</exception>
    public double[] Probabilities(Logic top, double? time = null)
    {
        var values = new double[top.Events.Length];
        for (int i = 0; i < values.Length; i++)
            if ((values[i] = Of(top.Events[i].ProbabilityName!, time)) is not (>= 0 and <= 1))
                throw new AnalysisException(Imprecision(top.Events[i].ProbabilityName!) ?? Refusal(top.Events[i].Name!, values[i], time));
        return values;
    }

    /// <summary>Why a formula has no point value, if it uses a variable without a single law.</summary>
    public string? Imprecision(string formula) => Quantity.Parse(Model, formula).Function.Refusal;

    public static string Refusal(string name, double value, double? time = null) =>
        $"the probability of '{Prose.Excerpt(name)}' is {Prose.Number(value, 6)}{(time is { } at ? $" at time {Prose.Number(at, 6)}" : "")}, "
            + "and must be from 0 to 1; check its formula and its units";

    private double Mean(Marginal marginal)
    {
        if (marginal.Law is UnknownLaw) return double.NaN;
        try
        {
            return (marginal.LawGiven?.Invoke([.. marginal.Parents.Select(parent => _point[parent])]) ?? marginal.Law).Mean;
        }
        catch (ArgumentException)
        {
            // Whatever uses the variable is then refused by name.
            return double.NaN;
        }
    }
}
