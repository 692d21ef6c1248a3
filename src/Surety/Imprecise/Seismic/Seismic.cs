using Surety.Distributions;
using Surety.Formulas;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>
/// Seismic risk: the probability of a top event at each intensity, integrated over a hazard curve. Components fail independently at a
/// given intensity.
/// </summary>
public static class Seismic
{
    internal const string NoFragility =
        "no event of it has a fragility, so an earthquake changes nothing; give one as {fragility: {median: …, beta_r: …, beta_u: …}}";

    private const double Notable = 0.05;

    /// <summary>The mean frequency and the plant's fragility, with every variable at its mean.</summary>
    /// <param name="top">The probability of the top event, such as a gate over events with fragilities.</param>
    /// <param name="hazard">The site's hazard.</param>
    /// <param name="seed">The seed of any input that is a sampled update.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="AnalysisException">No fragility takes part, or the top event's probability is no probability.</exception>
    public static SeismicResult Run(Quantity top, Hazard hazard, long seed = 1, CancellationToken cancellationToken = default)
    {
        ModelFunction function = top.Function;
        Fragility?[] fragilities = FragilitiesOf(function);
        Tape tape = GateEnclosure.Into(function.Tape);
        Interval[] means = [.. function.Joint.Marginals.Select(marginal => marginal.Law switch
        {
            BoxLaw imprecise => imprecise.Box.Seeded(seed).Mean,
            FragilityLaw => new(0, 1),
            var law => IntervalArithmetic.Point(law.Mean),
        })];
        var search = new RangeSearch(tape, function.Dimension);
        Interval At(double intensity)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Interval[] box = [.. means.Select((mean, i) => fragilities[i]?.MeanAt(intensity) ?? mean)];
            Interval p = box.All(side => side.Width == 0)
                ? IntervalArithmetic.Point(tape.Evaluate(Array.ConvertAll(box, side => side.Lower))) : search.Over(box, 200).Range;
            return p.Upper >= 0 && p.Lower <= 1 + 1e-9 ? IntervalFunctions.Within(p, 0, 1)
                : throw new AnalysisException(FaultTrees.PointValues.Refusal(top.ToString(), p.Lower));
        }

        double step = fragilities.Min(fragility => fragility is null ? 1 : double.Hypot(fragility.BetaR, fragility.BetaU)) / 2;
        HazardPoint[] points = hazard.Points(step);
        List<(double Intensity, Interval Probability)> curve =
            [.. points.Select(point => point.Intensity).Prepend(hazard.Intensities[0]).Select(intensity => (intensity, At(intensity)))];
        double? Reaches(double level) => curve.FindIndex(point => point.Probability.Upper >= level) is > 0 and var k
            ? Roots.Find(intensity => At(intensity).Upper - level, curve[k - 1].Intensity, curve[k].Intensity, 1e-9 * curve[k].Intensity)
            : null;
        List<SeismicContribution> bands = Bands(hazard, points.Zip(curve.Skip(1), (point, found) => (point, found.Probability)));
        Interval total = new(bands.Sum(band => band.Frequency.Lower), bands.Sum(band => band.Frequency.Upper));

        // With its fragilities as mere intervals, the problem tells what is doubtful about the other inputs.
        ModelFunction others = Replaced(function, (marginal, _) => new BoxLaw(marginal.Name, ProbabilityBox.FromInterval(0, 1)));
        var named = new OrderedDictionary<string, Fragility>();
        foreach (var (name, fragility) in function.Names.Zip(fragilities))
            if (fragility is not null) named[name] = fragility;
        return new()
        {
            Frequency = hazard.Mean is null ? null : total,
            Fragilities = named,
            PlantFragility = curve,
            PlantHclpf = Reaches(0.01),
            PlantMedian = Reaches(0.5),
            Contributions = hazard.Mean is null ? [] : bands,
            Warnings =
            [
                .. new BoxProblem(others, seed, null, cancellationToken).Warnings(),
                .. Doubts(hazard, intensity => At(intensity).Upper, total.Upper),
            ],
        };
    }

    /// <summary>
    /// The annual frequency of the top event as a quantity, for <see cref="Bounds"/>, <see cref="Pinching"/> and
    /// <see cref="Ranking"/>. Each fragility's name becomes its uncertain capacity, and percentile curves become the
    /// variable "hazard", whose focal elements lie between adjoining curves.
    /// </summary>
    /// <exception cref="AnalysisException">No fragility takes part.</exception>
    public static Quantity Frequency(Quantity top, Hazard hazard)
    {
        Fragility?[] fragilities = FragilitiesOf(top.Function);
        ModelFunction function = Replaced(top.Function, (marginal, fragility) => fragility.Capacity(marginal.Name));
        Tape tape = GateEnclosure.Into(function.Tape);
        var builder = new TapeBuilder();
        IReadOnlyList<double>[] curves = hazard.Percentiles.Count > 0 ? [.. hazard.Percentiles.Values] : [hazard.Mean!];
        int[] sums = Array.ConvertAll(curves, _ => builder.Constant(0)), places = new int[tape.Nodes.Length];
        int Failure(int input, Fragility fragility, double intensity)
        {
            int scaled = builder.Apply(Op.Multiply, builder.Apply(Functions.Ln, builder.Input(input)), builder.Constant(1 / fragility.BetaR));
            return builder.Apply(Functions.Unary("Phi"), builder.Apply(Op.Subtract, builder.Constant(Math.Log(intensity) / fragility.BetaR), scaled));
        }

        foreach (HazardPoint point in hazard.Points(fragilities.Min(fragility => fragility?.BetaR ?? 1)))
        {
            foreach (var (place, node) in tape.Nodes.Index())
            {
                places[place] = node.Op == Op.Input && fragilities[(int)node.Value] is { } fragility
                    ? Failure((int)node.Value, fragility, point.Intensity)
                    : builder.Copy(node, Array.ConvertAll(node.Operands, operand => places[operand]));
            }
            for (int k = 0; k < curves.Length; k++)
                sums[k] = builder.Apply(Op.Add, sums[k], builder.Apply(Op.Multiply, places[^1], builder.Constant(point.Frequency(curves[k]))));
            if (builder.Count > Compiler.MaxNodes)
                throw new AnalysisException("the seismic model is too large; give the hazard fewer intensities, or raise the smallest beta_r");
        }

        ImmutableArray<Marginal> marginals = function.Joint.Marginals;
        int result = sums[0];
        if (curves.Length > 1)
        {
            Interval[] whole = [.. marginals.Select((marginal, i) => fragilities[i] is not null
                ? new(0, 1) : (marginal.Law as BoxLaw)?.Box.Support ?? marginal.Law.Support)];
            bool rises = !BlackBox.IsIn(tape) && new BlockBounder(tape, whole.Length)
                .Directions(whole).Where((_, i) => fragilities[i] is not null).All(direction => direction > 0);
            string name = function.Names.Contains("hazard") ? "hazard curve" : "hazard";
            result = builder.Call(new CurveBlend(rises), [builder.Input(marginals.Length), .. sums]);
            marginals = marginals.Add(new(name, new BoxLaw(name, Between([.. hazard.Percentiles.Keys], rises))));
        }
        return new(new RandomModel(new(marginals, function.Joint.Copula), []).Bind(builder.Extract(result)), $"frequency of {top}");
    }

    // Without a mean curve, the highest serves to judge the hazard's reach.
    private static IReadOnlyList<double> MainCurve(Hazard hazard) => hazard.Mean ?? hazard.Percentiles.Values.Last();

    private static List<SeismicContribution> Bands(Hazard hazard, IEnumerable<(HazardPoint Point, Interval Probability)> points)
    {
        double[] edges = [.. hazard.Intensities, double.PositiveInfinity];
        IReadOnlyList<double> curve = MainCurve(hazard);
        List<SeismicContribution> bands = [];
        foreach (var band in points.GroupBy(part => part.Point.Segment))
        {
            double least = band.Sum(part => part.Point.Frequency(curve) * part.Probability.Lower);
            double most = band.Sum(part => part.Point.Frequency(curve) * part.Probability.Upper);
            bands.Add(new(new(edges[band.Key], edges[band.Key + 1]), new(least, most)));
        }
        return bands;
    }

    private static IEnumerable<string> Doubts(Hazard hazard, Func<double, double> fragility, double total)
    {
        double lowest = hazard.Intensities[0], highest = hazard.Intensities[^1];
        if (MainCurve(hazard)[0] * fragility(lowest) > Notable * total)
        {
            yield return $"At the lowest intensity ({Prose.Number(lowest, 4)}) the top event already has a probability of "
                + $"{Prose.Number(fragility(lowest), 2)}, and weaker earthquakes are left out. "
                + "Extend the hazard downward, unless that probability is of failures that need no earthquake.";
        }
        if (MainCurve(hazard)[^1] * (fragility(1000 * highest) - fragility(highest)) > Notable * total)
        {
            yield return $"The plant's fragility is still rising at the highest intensity ({Prose.Number(highest, 4)}), "
                + "and stronger earthquakes are counted as if they were no stronger. "
                + "So the frequency is too low; extend the hazard upward, and check that it and the capacities have the same unit.";
        }
        if (hazard is { Mean: { } mean, Percentiles.Count: > 0 } && mean.Zip(hazard.Percentiles.Values.Last()).Any(pair => pair.First > pair.Second))
        {
            yield return "The mean hazard curve rises above the highest percentile curve, "
                + "so the bounds, which go no higher than that curve, may miss the mean frequency.";
        }
    }

    // The outermost curves stand for the range, as the 5 % and 95 % values of generic data do.
    private static FocalBox Between(double[] percents, bool rises)
    {
        double Level(int k) => k == 0 ? 0 : k == percents.Length - 1 ? 1 : percents[k] / 100;
        var box = FocalBox.Merged(Enumerable.Range(0, percents.Length - 1).Select(k => new FocalElement(k, k + 1, Level(k + 1) - Level(k))));
        if (percents[0] > 0 || percents[^1] < 100)
            box.Warnings =
                [$"the {Prose.Number(percents[0])} % and {Prose.Number(percents[^1])} % curves are taken as the range, which cuts off the tails."];
        if (!rises)
            box.Warnings =
                box.Warnings.Add("stronger shaking may make the top event less likely, "
                    + "so the bounds cover only blends of adjoining curves, not every curve between them.");
        return box;
    }

    private static Fragility?[] FragilitiesOf(ModelFunction function) =>
        function.Joint.Marginals.Any(marginal => marginal.Law is FragilityLaw)
            ? [.. function.Joint.Marginals.Select(marginal => (marginal.Law as FragilityLaw)?.Fragility)]
        : throw new AnalysisException(NoFragility);

    private static ModelFunction Replaced(ModelFunction function, Func<Marginal, Fragility, Distribution> law) => function with
    {
        Joint = new([.. function.Joint.Marginals.Select(marginal => marginal.Law is FragilityLaw own
            ? marginal with { Law = law(marginal, own.Fragility) } : marginal)], function.Joint.Copula),
    };
}
