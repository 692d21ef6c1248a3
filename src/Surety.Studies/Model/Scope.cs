using System.Globalization;
using Surety.FaultTrees;
using Surety.Formulas;
using Surety.Reliability;

namespace Surety.Studies;

/// <summary>
/// What the keys of a study are read against: its names, and its model for one choice of the constants. A name whose
/// definition is faulty stays known but unusable, so that one fault is reported once.
/// </summary>
internal sealed class Scope
{
    private readonly HashSet<string> _usable = [], _timed = [];
    private readonly Compiler _compiler;
    private RandomModel? _model;

    public Scope(StudySource source, IReadOnlyDictionary<string, double> overrides, FaultList faults)
    {
        (Source, Overrides, Faults) = (source, overrides, faults);
        _compiler = new Compiler(Builder.Definitions);
        ModelReader.Read(this);
    }

    public StudySource Source { get; }

    /// <summary>Constants whose values replace those in the file.</summary>
    public IReadOnlyDictionary<string, double> Overrides { get; }

    public FaultList Faults { get; }

    public OrderedDictionary<string, Declared> Names { get; } = [];

    public RandomModelBuilder Builder { get; } = new();

    /// <summary>The logic of its fault trees and event trees.</summary>
    public Plant Plant { get; } = new();

    /// <summary>The variables that have evidence, with what they were before it.</summary>
    public Dictionary<string, UpdatePlan> Updates { get; } = [];

    /// <summary>The model of all the usable names.</summary>
    public RandomModel Model => _model ?? throw new InvalidOperationException("the model is still being read");

    public static bool IsPlainNumber(string text, out double value) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <summary>The study read again with other values of some constants; its faults go to a list of its own.</summary>
    public Scope With(IEnumerable<KeyValuePair<string, double>> constants) =>
        new(Source, Overrides.Concat(constants).GroupBy(pair => pair.Key).ToDictionary(group => group.Key, group => group.Last().Value), new FaultList());

    /// <summary>A name or formula as it should stand on an axis or over a column: with its unit, if it has one.</summary>
    public string Label(string text) => UnitOf(text) is { } unit ? $"{text} ({unit})" : Prose.Excerpt(text, 40);

    /// <summary>The same with its description, where there is room.</summary>
    public string Caption(string text) => Names.GetValueOrDefault(text)?.Description is { Length: <= 24 } description ? $"{description}, {Label(text)}" : Label(text);

    public string? UnitOf(string text) => Names.GetValueOrDefault(text)?.Unit;

    public bool IsUsable(string name) => _usable.Contains(name);

    /// <summary>Whether a name is the year, or is defined by it.</summary>
    public bool DependsOnYear(string name) => name == Lifetime.Year || _timed.Contains(name);

    /// <summary>Marks a name as soundly defined, by these others.</summary>
    public void Accept(string name, IEnumerable<string> uses)
    {
        _usable.Add(name);
        if (uses.Any(DependsOnYear)) _timed.Add(name);
    }

    public void Finish(RandomModel model) => _model = model;

    /// <summary>The defined names that a formula uses, as they are spelt in their definitions.</summary>
    public IEnumerable<string> Uses(Formula formula) => formula.Names.Select(term => Compiler.Spelling(term.Name, IsKnown)).OfType<string>();

    /// <summary>Parses a formula. One that is just an Open-PSA name, hyphens and all, stands for that name.</summary>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public Formula Parse(YamlScalar scalar) =>
        Plant.Aliases.TryGetValue(scalar.Text, out string? name) && !Lexer.IsName(scalar.Text) && !IsPlainNumber(scalar.Text, out _) ? Formulas.Formula.Parse(name) : Source.Parse(scalar);

    /// <summary>Parses a formula and checks its names. Locals are further names that it may use.</summary>
    public Formula Formula(YamlNode node, params string[] locals)
    {
        YamlScalar scalar = node.As<YamlScalar>("a number or a formula");
        Formula formula = Located(scalar, () => Parse(scalar));
        Fault[] unknown = [.. formula.Names.DistinctBy(term => term.Name)
            .Where(term => Compiler.Spelling(term.Name, name => IsKnown(name) || locals.Contains(name)) is null && !Compiler.IsPi(term.Name)).Take(20)
            .Select(term => new Fault(scalar.PlaceOf(term.Start), Compiler.Unknown(term.Name, [.. locals, .. Names.Keys])))];
        if (unknown.Length > 0) throw Source.NamesAreIncomplete ? new FaultException() : new FaultException(unknown);
        if (Uses(formula).Except(locals).FirstOrDefault(name => !IsUsable(name)) is not { } unusable) return formula;

        // Its own fault has been told, unless it is only not defined yet.
        throw Faults.Any ? new FaultException() : node.Fault($"'{unusable}' cannot be used here, because it is worked out after this; use a number or a constant");
    }

    /// <summary>A formula compiled over the model's variables, while the model is being read or after.</summary>
    public Tape Tape(YamlNode node)
    {
        Formula formula = Formula(node);
        RefuseUnsetYear(node, formula);
        return Located(node, () => _compiler.CompileNumber(formula));
    }

    /// <summary>Checks a named formula, which may be a number or a condition.</summary>
    public void Check(YamlNode node, Formula formula) => Located(node, () => _compiler.Compile(formula));

    /// <summary>The value of a formula, or null if it uses a random variable. It is checked as a named formula is.</summary>
    public double? Fixed(YamlNode node) => node is YamlScalar scalar && IsPlainNumber(scalar.Text, out double plain) ? plain : _compiler.Builder.ConstantAt(Identity(node));

    /// <summary>A number that two formulas share when they are the same function of the variables.</summary>
    public int Identity(YamlNode node)
    {
        Formula formula = Formula(node);
        return Located(node, () => _compiler.Builder.Number(_compiler.Compile(formula)));
    }

    /// <summary>A formula turned into something of the library's over the whole model.</summary>
    public T Bind<T>(YamlNode node, Func<RandomModel, Formula, T> bind) => Bind(node, bind, overTime: false);

    public T Bind<T>(YamlNode node, Func<RandomModel, Formula, T> bind, bool overTime)
    {
        Formula formula = Formula(node);
        if (!overTime) RefuseUnsetYear(node, formula);
        return Located(node, () => bind(Model, formula));
    }

    /// <summary>A formula of constants and of some local names, as a function of the locals' values in that order.</summary>
    public Tape Function(YamlNode node, params string[] locals)
    {
        Formula formula = Formula(node, locals);
        RefuseUnsetYear(node, formula);
        var definitions = Builder.Definitions.ToDictionary(pair => pair.Key, pair => pair.Value is Definition.Input input ? input with { Index = input.Index + locals.Length } : pair.Value);
        foreach (var (index, local) in locals.Index()) definitions[local] = new Definition.Input(index);
        Tape tape = Located(node, () => new Compiler(definitions).CompileNumber(formula));
        return tape.Inputs.All(index => index < locals.Length) ? tape : throw node.Fault($"this formula may use only constants and {Prose.List(locals)}, not a random variable");
    }

    public double Number(YamlNode node)
    {
        YamlScalar scalar = node.As<YamlScalar>("a number");
        if (IsPlainNumber(scalar.Text, out double plain)) return plain;
        return Tape(node).Nodes switch
        {
            [{ Op: Op.Constant, Value: var value }] => double.IsFinite(value) ? value : throw node.Fault($"'{Prose.Excerpt(scalar.Text)}' has no finite value; check for a division by zero, or a root or logarithm of a negative number"),
            _ => throw node.Fault($"'{Prose.Excerpt(scalar.Text)}' uses a random variable where a fixed number is needed; use only constants here"),
        };
    }

    public string ConstantName(YamlNode node)
    {
        string name = node.As<YamlScalar>("the name of a constant").Text;
        if (Names.GetValueOrDefault(name) is { Section: ConstantSection }) return IsUsable(name) ? name : throw new FaultException();
        throw Source.NamesAreIncomplete ? new FaultException() : node.Fault(NotAConstant(name));
    }

    public string NotAConstant(string name) => Names.TryGetValue(name, out Declared? other)
        ? $"'{name}' is a {other.Section.Noun}, not a constant; add a constant under 'constants', and use it in the definition of '{name}'"
        : $"there is no constant '{Prose.Excerpt(name)}'; {Prose.Suggest(name, Names.Values.Where(declared => declared.Section is ConstantSection).Select(declared => declared.Name))}";

    public static T Located<T>(YamlNode node, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (FormulaException fault)
        {
            throw (node is YamlScalar scalar && scalar.Text == fault.Text ? scalar.PlaceOf(fault.Offset) : node.At).Fault(fault.Message);
        }
    }

    private bool IsKnown(string name) => Names.ContainsKey(name) || name == Lifetime.Year || (name == FailureLaw.Time && Plant.IsInUse);

    public void RefuseUnsetYear(YamlNode node, Formula formula)
    {
        if (!Names.ContainsKey(Lifetime.Year) && Uses(formula).Any(DependsOnYear))
            throw node.Fault("this uses 'year', which has a value only in the condition of a lifetime analysis; use that method, or add 'year' under 'constants' to look at one year");
    }
}
