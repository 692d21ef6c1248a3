using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>A function of precise and imprecise variables, made ready to be bounded.</summary>
internal sealed class BoxProblem
{
    /// <summary>
    /// The work that an analysis spends unless told otherwise. Costs are counted in operations of about a nanosecond, never timed, so
    /// no figure depends on the machine.
    /// </summary>
    public const double Work = 4e9;

    private const double SimulatorRun = 2e7;

    private readonly ProbabilityBox?[] _precise;

    public BoxProblem(ModelFunction function, long seed, int? threads, CancellationToken cancellationToken, bool forRareEvents = false)
    {
        Function = function with { Tape = GateEnclosure.Into(function.Tape) };
        (Boxes, _precise) = (new ProbabilityBox?[Dimension], new ProbabilityBox?[Dimension]);
        new OrderedWork<object>(threads, () => new(), cancellationToken)
            .Run(Dimension, (_, i) => Boxes[i] = function.Joint.Marginals[(int)i].Law switch
            {
                BoxLaw imprecise => forRareEvents ? imprecise.Box.Seeded(seed).ForRareEvents() : imprecise.Box.Seeded(seed),
                UnknownLaw other => throw new AnalysisException(other.Refusal),
                _ => null,
            }, _ => { });

        HasBlackBox = BlackBox.IsIn(Tape);
        double operations = Tape.Nodes.Sum(node => (node.External as IEnclosed)?.Cost ?? 0),
            functions = Tape.Nodes.Count(node => node.Op is Op.Unary or Op.Power or Op.ConstantPower);
        PointCost = (function.IsCostly ? SimulatorRun : HasBlackBox ? 100 : 0) + 0.5 * (operations + Tape.Nodes.Length) + 15 * functions + Dimension;
        PassCost = HasBlackBox ? PointCost * (2 * Dimension + 3) : 5 * operations + 20 * Tape.Nodes.Length + 60 * functions;
        Directions = HasBlackBox ? new int[Dimension] : new BlockBounder(Tape, Dimension)
            .Directions([.. Inputs.Select(i => function.Joint.Marginals[i].LawGiven is null ? BoxOf(i).Support : IntervalArithmetic.Entire)]);
    }

    public ModelFunction Function { get; }

    public Tape Tape => Function.Tape;

    public int Dimension => Function.Dimension;

    public IEnumerable<int> Inputs => Enumerable.Range(0, Dimension);

    /// <summary>The box of each input; null for a precise one.</summary>
    public ProbabilityBox?[] Boxes { get; }

    public bool IsPrecise => Array.TrueForAll(Boxes, box => box is null);

    public bool HasBlackBox { get; }

    /// <summary>Whether the bounds over one draw, or the inputs' own bounds, may fall short.</summary>
    public bool IsEstimated => HasBlackBox || Boxes.Any(box => box?.IsEstimated == true);

    /// <summary>For each input, 1 if the function surely rises with it, −1 if it surely falls, and otherwise 0.</summary>
    public int[] Directions { get; }

    /// <summary>The cost of one point in vector code.</summary>
    public double PointCost { get; }

    /// <summary>The cost of one pass over intervals.</summary>
    public double PassCost { get; }

    public BlockBounder NewBounder() => new(Tape, Dimension, Directions);

    public string NameOf(int input) => Function.Joint.Marginals[input].Name;

    /// <summary>The box of any input; that of a precise one has no width.</summary>
    public ProbabilityBox BoxOf(int input) =>
        Boxes[input] ?? (_precise[input] ??= ProbabilityBox.FromDistribution(Function.Joint.Marginals[input].Law));

    /// <summary>The usual cost of bounding one draw in which the imprecise inputs, or all of them, have width.</summary>
    public double DrawCost(bool allWide) => Inputs.All(i => Directions[i] != 0 || (!allWide && Boxes[i] is null)) ? 2 * PointCost
        : new RangeSearch(Tape, Dimension).NeedsSearch ? 30 * PassCost : PassCost;

    /// <summary>The subdivisions that each end of one of so many draws may spend.</summary>
    public int Budget(double draws) => (int)Math.Clamp(Work / (draws * 10 * PassCost), 8, 50_000);

    /// <summary>What is doubtful about the inputs and the function, whatever is asked.</summary>
    /// <exception cref="AnalysisException">An event's probability is no probability.</exception>
    public List<string> Warnings() =>
    [
        .. Inputs.SelectMany(i => (Boxes[i]?.Warnings ?? []).Select(warning => (Name: NameOf(i), Text: warning)))
            .GroupBy(warning => warning.Text, warning => warning.Name)
            .Select(group => $"{Prose.List(group, most: 4)}: {group.Key}"),
        .. Function.Caveats(),
        .. HasBlackBox
            ? ["Code or a simulator takes part, and is tried only at the centre, "
            + "the ends and two corners of each box. An extreme between those is missed, so the bounds are estimates."] : Strays(),
    ];

    /// <summary>Says where infinite tails were cut.</summary>
    public IEnumerable<string> CutTails(Func<int, FocalBox?> slices, string advice = "for a rarer event, use bounds with 'failure'")
    {
        int[] cut = [.. Inputs.Where(i => slices(i)?.TailCut > 0)];
        if (cut.Length == 0) yield break;
        IEnumerable<string> places =
            cut.Select(i => $"{NameOf(i)} to [{Prose.Number(slices(i)!.Support.Lower, 4)}, {Prose.Number(slices(i)!.Support.Upper, 4)}]");
        yield return $"Infinite tails were cut ({Prose.List(places, most: 4)}), "
            + $"which leaves out a probability of {Prose.Number(cut.Sum(i => slices(i)!.TailCut), 1)}; {advice}.";
    }

    private string[] Strays()
    {
        var events = Tape.Nodes.SelectMany(node => (node.External as GateEnclosure)?.Events.Zip(node.Operands) ?? []).Distinct().ToList();
        if (events.Count == 0) return [];
        Interval[] usual = [.. Inputs.Select(i => new Interval(BoxOf(i).Floor(1e-4), BoxOf(i).Ceiling(1e-4)))],
            middle = [.. Inputs.Select(i => BoxOf(i).Quantile(0.5))];
        var plain = new IntervalEvaluator(Tape.Nodes);
        plain.Evaluate(usual);
        static bool Strays(Interval p) => p.Lower < -1e-9 || p.Upper > 1 + 1e-9;

        List<string> names = [];
        foreach (var (name, place) in events.Where(pair => Strays(plain[pair.Second])))
        {
            var search = new RangeSearch(Tape.Extract(Tape.Nodes, place), Dimension);
            if (search.Over(middle, 100).Range is var p && (p.Lower > 1 || p.Upper < 0))
                throw new AnalysisException(FaultTrees.PointValues.Refusal(name, p.Lower > 1 ? p.Lower : p.Upper));
            if (Strays(search.Over(usual, 100).Range)) names.Add(name);
        }
        return names.Count == 0 ? []
            : [$"The probability of {Prose.List(names.Distinct(), most: 8)} can fall outside [0, "
            + "1], and is then taken as the nearer end; narrow or truncate it."];
    }
}
