using Surety.Distributions;
using Surety.Numerics;
using Surety.Reliability;

namespace Surety.Imprecise;

/// <summary>Up to a block of draws: for each input a column of lower ends and one of upper ends, and each draw's mass.</summary>
internal sealed record DrawBlock(double[][] Lower, double[][] Upper, double[] Mass)
{
    public int Count { get; set; }

    public static DrawBlock New(int dimension) => new(Block.Columns(dimension), Block.Columns(dimension), new double[Block.Size]);

    /// <summary>The same draws, with one input held to these points.</summary>
    public DrawBlock Pinched(int input, double[] points)
    {
        DrawBlock pinched = this with { Lower = [.. Lower], Upper = [.. Upper] };
        pinched.Lower[input] = pinched.Upper[input] = points;
        return pinched;
    }
}

/// <summary>
/// Which focal elements of the inputs are taken together: every combination if there are few, and otherwise a Latin
/// hypercube, in which a precise variable is a point. Blocks can be filled in any order, on any thread.
/// </summary>
internal sealed class Draws
{
    private readonly FocalBox?[] _slices;
    private readonly SampleBatch? _batch;
    private readonly int[] _points;
    private readonly JointDistribution _pointLaw;

    private Draws(BoxProblem problem, FocalBox?[] slices, int count, SampleBatch? batch)
    {
        (_slices, Count, _batch) = (slices, count, batch);
        _points = [.. problem.Inputs.Where(i => slices[i] is null)];
        _pointLaw = problem.Function.Joint.Select(_points);
    }

    public int Count { get; }

    public int Blocks => (Count + Block.Size - 1) / Block.Size;

    public bool IsSampled => _batch is not null;

    /// <summary>With 95 % confidence, how far any probability read from the result may be off.</summary>
    public double? SamplingError => IsSampled ? ProbabilityBox.BandWidth(Count, 0.95) : null;

    public string How => IsSampled
        ? $"{Prose.Count(Count)} stratified draws were taken, "
        + $"so any probability may be off by {Prose.Number(SamplingError!.Value, 2)} (95 % confidence)."
        : Count == 1 ? "Each input is one interval." : $"All {Prose.Count(Count)} combinations of the inputs' focal elements were taken.";

    /// <summary>Every combination; null if there are more than a limit, or the inputs are not independent.</summary>
    /// <param name="problem">The inputs.</param>
    /// <param name="levels">Into how many masses continuous bounds are cut.</param>
    /// <param name="most">The limit.</param>
    /// <param name="cutLaws">Whether a continuous precise law may be cut too, which gives it a little width.</param>
    public static Draws? All(BoxProblem problem, int levels, double most, bool cutLaws)
    {
        if (!problem.Function.Joint.IsIndependent) return null;
        var slices = new FocalBox?[problem.Dimension];
        double count = 1;
        foreach (int i in problem.Inputs)
        {
            if (!cutLaws && problem.Boxes[i] is null && problem.BoxOf(i) is not FocalBox) return null;
            slices[i] = problem.BoxOf(i).Slices(levels);
            if ((count *= slices[i]!.Count) > Math.Max(1, most)) return null;
        }
        return new(problem, slices, (int)count, null);
    }

    /// <summary>Every combination, if just one input is continuous and the limit leaves room to cut it finely into its far tails.</summary>
    public static Draws? IntoTails(BoxProblem problem, double most)
    {
        const int LeastSlices = 10_000, MostSlices = 200_000;
        FocalBox?[] slices = [.. problem.Inputs.Select(i => problem.BoxOf(i) as FocalBox)];
        double others = slices.Aggregate(1.0, (product, box) => product * (box?.Count ?? 1));
        if (!problem.Function.Joint.IsIndependent || slices.Count(box => box is null) != 1 || most / others < LeastSlices) return null;
        int continuous = Array.IndexOf(slices, null);
        slices[continuous] = problem.BoxOf(continuous).TailSlices((int)Math.Min(MostSlices, most / others));
        return new(problem, slices, (int)others * slices[continuous]!.Count, null);
    }

    public static Draws Sampled(BoxProblem problem, int levels, int count, long seed) =>
        new(problem, Array.ConvertAll(problem.Boxes, box => box?.Slices(levels)), count, new(Scheme.Latin, seed, count, problem.Dimension));

    /// <summary>The focal elements of an input; null if it is drawn as points.</summary>
    public FocalBox? SlicesOf(int input) => _slices[input];

    /// <summary>All the blocks, for a method that goes through them many times.</summary>
    public DrawBlock[] Kept() => [.. Enumerable.Range(0, Blocks).Select(block => Fill(block, DrawBlock.New(_slices.Length)))];

    /// <param name="block">Which block.</param>
    /// <param name="draws">Receives it.</param>
    /// <param name="pick">For a sampled input with focal elements, replaces its levels by something other than those elements' lower ends.</param>
    public DrawBlock Fill(int block, DrawBlock draws, Action<int, double[]>? pick = null)
    {
        draws.Count = Math.Min(Block.Size, Count - block * Block.Size);
        Array.Fill(draws.Mass, 1);
        if (_batch is null) return Enumerate(block * Block.Size, draws);

        _batch.Fill(block, draws.Lower, new(0));
        _pointLaw.FromUniforms(Array.ConvertAll(_points, i => draws.Lower[i]), draws.Count);
        for (int i = 0; i < _slices.Length; i++)
        {
            if (_slices[i] is not { } slices) draws.Lower[i].CopyTo(draws.Upper[i], 0);
            else if (pick is not null) pick(i, draws.Lower[i]);
            else slices.Pick(draws.Lower[i].AsSpan(0, draws.Count), draws.Lower[i], draws.Upper[i]);
        }
        return draws;
    }

    private DrawBlock Enumerate(int first, DrawBlock draws)
    {
        for (int i = 0, stride = 1; i < _slices.Length; stride *= _slices[i++]!.Count)
        {
            FocalBox slices = _slices[i]!;
            for (int k = 0; k < draws.Count; k++)
            {
                (draws.Lower[i][k], draws.Upper[i][k], double mass) = slices[(first + k) / stride % slices.Count];
                draws.Mass[k] *= mass;
            }
        }
        return draws;
    }
}
