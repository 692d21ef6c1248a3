using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Tests.Imprecise;

public class IntervalTests
{
    private static readonly string[] s_functions =
        ["sqrt", "exp", "expm1", "ln", "log10", "abs", "sin", "cos", "tan",
            "asin", "acos", "atan", "sinh", "cosh", "tanh", "floor", "ceil", "sign", "erf", "Phi", "PhiInv"];

    [Theory]
    [InlineData("x * (1 - x)", 0, 1, 0, 0.25)]
    [InlineData("x^x", 0.1, 1, 0.6922006275553464, 1)]
    [InlineData("x / (1 + x^2)", -3, 3, -0.5, 0.5)]
    [InlineData("sin(x) + cos(x)", 0, 7, -1.4142135623730951, 1.4142135623730951)]
    [InlineData("x * exp(-x)", 0, 5, 0, 0.36787944117144233)]
    [InlineData("x^2 - 2*x*y + y^2 + x", 0, 1, 0, 2)]
    [InlineData("(x - y) / (x + y)", 1, 2, -1.0 / 3, 1.0 / 3)]
    [InlineData("if(x < 1, x, 2 - x)", 0, 3, -1, 1)]
    public void Repeated_variables_give_bounds_that_are_sure_and_tight(string formula, double from, double to, double least, double most)
    {
        var (range, isLoose, _) = new RangeSearch(Compile(formula), 2).Over([new(from, to), new(from, to)], 5000);
        Assert.InRange(range.Lower, least - 1e-4 * (most - least), least);
        Assert.InRange(range.Upper, most, most + 1e-4 * (most - least));
        Assert.False(isLoose);
    }

    [Fact]
    public void Ends_are_rounded_outward_only_when_a_double_cannot_hold_them()
    {
        Interval Of(string formula, double x, double y) => new IntervalEvaluator(Compile(formula).Nodes).Evaluate([new(x, x), new(y, y)]);
        Assert.Equal(new(0.3, 0.30000000000000004), Of("x + y", 0.1, 0.2));
        Assert.Equal(new(1.0 / 3, Math.BitIncrement(1.0 / 3)), Of("x / y", 1, 3));
        Assert.Equal(new(14, 14), Of("x * y + sqrt(y)", 3, 4));
    }

    [Fact]
    public void A_spent_budget_is_reported_and_the_bounds_still_hold()
    {
        Enclosure found = new RangeSearch(Compile("sin(40 * x * y) * cos(37 * x + y) * x * (1 - x)"), 2).Over([new(0, 1), new(0, 1)], 1);
        Assert.True(found.IsLoose);
        Assert.True(found.Range.Lower <= -0.24 && found.Range.Upper >= 0.24);
    }

    [Fact]
    public void An_input_is_not_moved_out_of_the_domain_of_a_branch_that_does_not_count()
    {
        Interval range = new RangeSearch(Compile("min(sqrt(x), y + y)"), 2).Over([new(-1, 1), new(-2, -1)], 100).Range;
        Assert.Equal(new(-4, -2), range);
    }

    [Fact]
    public void Every_value_of_a_random_formula_lies_inside_its_enclosure()
    {
        var stream = new RandomStream(5);
        string Random(int depth) => depth == 0 ? ((string[])["x", "y", "x", "y", "2", "0.5"])[stream.NextIndex(6)] : stream.NextIndex(12) switch
        {
            < 5 and var k => $"({Random(depth - 1)} {"+-*/^"[k]} {Random(depth - 1)})",
            < 8 and var k => $"{((string[])["min", "max", "atan2"])[k - 5]}({Random(depth - 1)}, {Random(depth - 1)})",
            8 => $"if({Random(depth - 1)} <= {Random(0)}, {Random(depth - 1)}, {Random(depth - 1)})",
            _ => $"{s_functions[stream.NextIndex(s_functions.Length)]}({Random(depth - 1)})",
        };
        Interval Side()
        {
            double lower = 4 * stream.NextUniform() - 2;
            return new(lower, lower + 2 * Math.Pow(stream.NextUniform(), 2));
        }

        int tested = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            string formula = Random(1 + trial % 4);
            Tape tape = Compile(formula);
            Interval[] box = [Side(), Side()];
            Interval range = new RangeSearch(tape, 2).Over(box, 30).Range;
            for (int k = 0; k < 40; k++)
            {
                double[] point = [.. box.Select((side, i) => k >= 4
                    ? double.Lerp(side.Lower, side.Upper, stream.NextUniform()) : (k >> i & 1) == 0 ? side.Lower : side.Upper)];

                // A value that passed through an overflow or a pole is not the formula's true one, nor is the angle of a negative zero.
                double value = tape.Evaluate(point);
                if (double.IsNaN(value)
                    || tape.Values(point).Any(part => double.IsInfinity(part) || (part == 0 && double.IsNegative(part) && formula.Contains("atan2"))))
                    continue;
                double slack = 1e-9 * (1 + Math.Abs(value));
                Assert.True(range.Lower <= value + slack && value - slack <= range.Upper,
                    $"{formula} is {value} at ({point[0]}, {point[1]}), outside {range} over {box[0]} and {box[1]}");
                tested++;
            }
        }
        Assert.True(tested > 30_000, $"{tested}");
    }

    private static Tape Compile(string formula) =>
        new Compiler(new Dictionary<string, Definition> { ["x"] = new Definition.Input(0), ["y"] = new Definition.Input(1) })
            .CompileNumber(Formula.Parse(formula));
}
