using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>
/// Bounds that hold for every dependence. If tails with masses that sum to m are dropped from the inputs, then whatever
/// the dependence, they all lie in the remaining box with a probability of at least 1 − m. Any way to share m among the
/// tails gives a sure bound; the best is sought by dynamic programming. For two monotone inputs these are Makarov's bounds.
/// </summary>
internal sealed class AnyDependence
{
    // Where nothing is dropped, an infinite tail is still cut at this share of one unit of mass.
    private const double Sliver = 1.0 / (1 << 20);

    private readonly BoxProblem _problem;
    private readonly Meter _meter;
    private readonly BlockBounder _bounder;
    private readonly DrawBlock _draws;
    private readonly double[] _lower = new double[Block.Size], _upper = new double[Block.Size];
    private readonly int _tails;
    private Flaws _flaws;

    private AnyDependence(BoxProblem problem, Meter meter, List<string> warnings)
    {
        (_problem, _meter, _bounder, _draws) = (problem, meter, problem.NewBounder(), DrawBlock.New(problem.Dimension));
        _tails = Tails(1).Length;
        if (problem.Function.Joint.Marginals.FirstOrDefault(marginal => marginal.LawGiven is not null) is { } dependent)
            throw new AnalysisException($"the law of {dependent.Name} depends on other variables, "
                + "so their dependence is not unknown; give it a law of its own, or remove 'dependence'");
        if (!problem.Function.Joint.Copula.IsEmpty)
            warnings.Add("The stated correlations are not used: with unknown dependence, the bounds hold for any.");
        if (problem.Tape.Nodes.Any(node => node.External is GateEnclosure))
            warnings.Add("Only the dependence between the events' probabilities is taken as unknown. Given those, the events still occur "
                + "independently; use a common-cause group for events that may occur together.");
    }

    private string How => "Nothing was sampled. The bounds hold for every dependence between the variables"
        + (_tails > 2 ? ", and may be wider than the narrowest that do." : ".");

    public static BoundsResult Distribution(BoxProblem problem, BoundsOptions options, Meter meter, List<string> warnings)
    {
        var search = new AnyDependence(problem, meter, warnings);
        int levels = search.Levels(options.Levels, runs: 2);
        double[] least = search.Ends(-1, levels, 1.0 / levels), most = search.Ends(1, levels, 1.0 / levels);
        if (search._flaws.UndefinedAt is not null && !least.Concat(most).Any(double.IsFinite))
            throw new AnalysisException(Propagated.Describe(problem, search._flaws, 1).First().TrimEnd('.'));
        var box = FocalBox.Merged(Enumerable.Range(0, levels).Select(k => new FocalElement(Math.Min(least[k], most[^(k + 1)]), most[^(k + 1)], 1)));
        (box.Description, box.IsEstimated) = ("result of a propagation", problem.IsEstimated);
        warnings.AddRange([.. Propagated.Describe(problem, search._flaws, meter.Evaluations),
            .. problem.CutTails(i => problem.BoxOf(i).Slices(levels))]);
        return new()
        {
            Box = box,
            Evaluations = meter.Evaluations,
            IsEstimated = box.IsEstimated,
            How = $"{search.How} They have {Prose.Count(levels, "level")}."
        };
    }

    public static FailureBoundsResult Failure(BoxProblem problem, BoundsOptions options, Meter meter, List<string> warnings)
    {
        var search = new AnyDependence(problem, meter, warnings);
        int levels = search.Levels(Math.Clamp(options.Levels, 20, 400), runs: 6),
            slivers = problem.Inputs.Sum(i => double.IsFinite(problem.BoxOf(i).Support.Width) ? 0 : 2);
        double cut = problem.Boxes.Sum(box => (box as FocalBox)?.TailCut ?? 0), most = 1;

        // The least mass that must be dropped to leave only safe values. Each pass divides the last bound more finely.
        for (double before = double.PositiveInfinity; most < 0.8 * before && most > 1e-280;)
        {
            double unit = (before = most) / levels;
            if (Array.FindIndex(search.Ends(-1, levels, unit), margin => margin >= 0) is >= 0 and var units)
                most = Math.Min(most, unit * (units + slivers * Sliver));
        }
        int kept = Array.FindIndex(search.Ends(1, levels, 1.0 / levels), margin => margin < 0);
        Interval pf = new(kept < 0 ? 0 : Math.Max(0, 1 - (kept + slivers * Sliver) / levels - cut), Math.Min(1, most + cut));
        warnings.AddRange(Propagated.Describe(problem, search._flaws, meter.Evaluations));
        return new() { Pf = pf, Interval = pf, Evaluations = meter.Evaluations, IsEstimated = problem.IsEstimated, How = search.How };
    }

    // The candidates for one total fill one block, and a run costs about tails · levels² / 2 of them.
    private int Levels(int asked, int runs)
    {
        double each = (_problem.DrawCost(allWide: true) + 10 * _problem.Dimension) * Math.Max(1, _tails - 1) * runs / 2;
        return Math.Min(asked, (int)Math.Clamp(Math.Sqrt(2 * BoxProblem.Work / each), 20, Block.Size));
    }

    // The tails whose loss can move an end: 1 for the greatest value, −1 for the least.
    private (int Input, bool IsUpper)[] Tails(int end) =>
    [
        .. _problem.Inputs.Where(i => _problem.BoxOf(i) is not FocalBox { Count: 1 })
            .SelectMany(i => _problem.Directions[i] == 0 ? [(i, false), (i, true)] : new[] { (i, _problem.Directions[i] == end) }),
    ];

    // For each number of units of mass that may be dropped, the tightest end of the function over what is left.
    private double[] Ends(int end, int levels, double unit)
    {
        (int Input, bool IsUpper)[] tails = Tails(end);
        double Edge(ProbabilityBox box, bool isUpper, int units) =>
            isUpper ? box.Ceiling(unit * (units == 0 && double.IsInfinity(box.Support.Upper) ? Sliver : units))
                : box.Floor(unit * (units == 0 && box.IsOpenBelow ? Sliver : units));
        double[][] edges = Array.ConvertAll(tails, tail => Enumerable.Range(0, levels)
            .Select(units => Edge(_problem.BoxOf(tail.Input), tail.IsUpper, units)).ToArray());
        Interval[] whole = [.. _problem.Inputs.Select(_problem.BoxOf).Select(box => new Interval(Edge(box, false, 0), Edge(box, true, 0)))];
        int budget = _problem.Budget((double)levels * levels * Math.Max(1, tails.Length));

        // The candidate with the least value of end · bound; dropped(candidate, tail) gives its units.
        (int Index, double Value) Best(int count, Func<int, int, int> dropped)
        {
            _draws.Count = count;
            foreach (int i in _problem.Inputs)
            {
                _draws.Lower[i].AsSpan(0, count).Fill(whole[i].Lower);
                _draws.Upper[i].AsSpan(0, count).Fill(whole[i].Upper);
            }
            for (int t = 0; t < tails.Length; t++)
            {
                double[] lower = _draws.Lower[tails[t].Input], upper = _draws.Upper[tails[t].Input];
                for (int k = 0; k < count; k++)
                {
                    if (tails[t].IsUpper) upper[k] = Math.Max(lower[k], edges[t][dropped(k, t)]);
                    else lower[k] = Math.Min(upper[k], edges[t][dropped(k, t)]);
                }
            }
            _meter.Count(count);
            _flaws += _bounder.Run(_draws, _lower, _upper, budget);
            (int Index, double Value) best = (0, double.PositiveInfinity);
            for (int k = 0; k < count; k++)
                if (end * (end > 0 ? _upper : _lower)[k] is var value && value < best.Value) best = (k, value);
            return best;
        }

        // shares[m] is the best way so far to drop m units. Tails that are still to come are tried at a like share.
        int[][] shares = [.. Enumerable.Range(0, levels).Select(total => tails.Select((_, t) => t == 0 ? total : 0).ToArray())];
        for (int next = 1; next < tails.Length; next++)
        {
            for (int total = levels - 1; total > 0; total--)
            {
                int taken = Best(total + 1, (units, t) => t < next ? shares[total - units][t] : t == next ? units : total / (next + 1)).Index;
                shares[total] = [.. shares[total - taken]];
                shares[total][next] = taken;
            }
            _meter.Report((end > 0 ? 0.5 : 0) + 0.5 * next / tails.Length);
        }

        // Equal shares, and everything from one tail, suit a greatest and a least of many, where the program meets only ties.
        double[] ends = new double[levels];
        for (int total = 0; total < levels; total++)
        {
            double value = Best(Math.Min(Block.Size, tails.Length + 2), (k, t) => k == 0
                ? shares[total][t] : k == 1 ? total / tails.Length : k - 2 == t ? total : 0).Value;
            ends[total] = end * Math.Min(value, total == 0 ? value : end * ends[total - 1]);
        }
        return ends;
    }
}
