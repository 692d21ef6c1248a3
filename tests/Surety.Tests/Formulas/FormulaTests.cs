using CsCheck;
using Surety.Formulas;
using Surety.Numerics;

namespace Surety.Tests.Formulas;

public class FormulaTests
{
    private static Tape Compile(string text) => new Compiler(new Dictionary<string, Definition>
    {
        ["x"] = new Definition.Input(0),
        ["y"] = new Definition.Input(1),
        ["堤高"] = new Definition.Constant(7),
        ["f'c"] = new Definition.Named(Formula.Parse("4 * 堤高")),
    }).CompileNumber(Formula.Parse(text));

    [Theory]
    [InlineData("-x^2", -9)]
    [InlineData("2^x^2", 512)]
    [InlineData("y^-2 * 8", 2)]
    [InlineData("x ** y - 1 - 1", 7)]
    [InlineData("12 / x / y", 2)]
    [InlineData("（堤高 − x）× ２ ÷ y", 4)]
    [InlineData("x² + 15% + 1e-1 + .5", 9.75)]
    [InlineData("y¹⁰ + 2.5×10³ * 10⁻³ + 500‰", 1027)]
    [InlineData("f'c + MAX(1, x, y) + min(x)", 34)]
    [InlineData("if(x ≤ 3 and not y > 2, 1, 0)", 1)]
    [InlineData("(x < 3) + 2*(x >= 3) + 4*(x == 3) + 8*(x != 3)", 6)]
    [InlineData("x > 9 or y > 1 and x < 0", 0)]
    [InlineData("atleast(2, x > 0, y > 5, x > y) + 2 * (not atleast(3, x > 0, y > 5, x > y))", 3)]
    [InlineData("x < 0 and sqrt(-x) > 1", 0)]
    [InlineData("if(x > 0, cos(pi), ln(-x))", -1)]
    [InlineData("floor(-x / y) + ceil(x / y) + sign(-y) + abs(-x)", 2)]
    public void Formulas_follow_the_usual_rules(string text, double expected) => Near.Absolute(expected, Compile(text).Evaluate([3, 2]), 1e-14);

    [Theory]
    [InlineData("log(x)", 0, "log10")]
    [InlineData("1·5 * x", 1, "raised dot")]
    [InlineData("tan(30°)", 6, "radians")]
    [InlineData("2 x", 2, "operator is missing")]
    [InlineData("x + (y", 4, "never closed")]
    [InlineData("0,75 * x", 1, "decimal point")]
    [InlineData("1 < x < 2", 6, "chained")]
    [InlineData("x = 2", 2, "==")]
    [InlineData("1 + sqr(x)", 4, "'sqrt'")]
    [InlineData("x + Y", 4, "'y'")]
    [InlineData("x and y < 1", 0, "needs a condition")]
    [InlineData("atleast(3, x < 1, y < 1)", 0, "from 1 to 2")]
    public void A_fault_has_its_place_and_its_remedy(string text, int offset, string remedy)
    {
        FormulaException fault = Assert.Throws<FormulaException>(() => Compile(text));
        Assert.Equal(offset, fault.Offset);
        Assert.Contains(remedy, fault.Message);
    }

    [Fact]
    public void Length_is_free_but_depth_is_limited()
    {
        Assert.Equal(60_000, Compile(string.Join('+', Enumerable.Repeat("x", 20_000))).Evaluate([3, 2]));
        foreach (string opening in new[] { "(", "-", "x^", "not ", "abs(" })
            Assert.Contains("nested", Assert.Throws<FormulaException>(() => Compile(string.Concat(Enumerable.Repeat(opening, 100_000)))).Message);
    }

    [Theory]
    [InlineData("tan(x)", 0.422793218738162, 1.17875410581098, 0.405539115974811)]
    [InlineData("asin(x)", 0.411516846067488, 1.09108945117996, 0.38596852436303)]
    [InlineData("acos(x)", 1.15927948072741, -1.09108945117996, -0.38596852436303)]
    [InlineData("atan(x)", 0.380506377112365, 0.862068965517241, -0.0449450686551007)]
    [InlineData("sinh(x)", 0.410752325802816, 1.08107237183845, 0.00900893643198712)]
    [InlineData("cosh(x)", 1.08107237183845, 0.410752325802816, 0.0034229360483568)]
    [InlineData("tanh(x)", 0.379948962255225, 0.855638786081178, 0.00839576691889444)]
    [InlineData("sin(x)", 0.38941834230865, 0.921060994002885, 0.00767550828335738)]
    [InlineData("cos(x)", 0.921060994002885, -0.38941834230865, -0.00324515285257209)]
    [InlineData("erf(x)", 0.428392355046668, 0.961541298839308, 0.0378975477249199)]
    [InlineData("Phi(x)", 0.655421741610324, 0.368270140303323, 0.00633915668175454)]
    [InlineData("PhiInv(x)", -0.2533471031358, 2.58837666914074, 9.73153713834533)]
    [InlineData("log10(x)", -0.397940008672038, 1.08573620475813, 8.48231409967289)]
    [InlineData("ln(x)", -0.916290731874155, 2.5, 19.53125)]
    [InlineData("exp(x)", 1.49182469764127, 1.49182469764127, 0.0124318724803439)]
    [InlineData("sqrt(x)", 0.632455532033676, 0.790569415042095, 1.68883847207479)]
    [InlineData("x^x", 0.693144843155146, 0.0580226475257209, -2.13789533120253)]
    [InlineData("atan2(x, x^2 - 1)", 2.69717344368869, -1.34011090573013, 1.05840051507123)]
    [InlineData("(1 + x) / x^2.5", 13.8349647632367, -76.5864120822029, -12365.4641877226)]
    public void The_value_slope_and_fifth_Taylor_coefficient_at_0_4_match_mpmath(string text, double value, double slope, double fifth)
    {
        Tape tape = Compile(text);
        Near.Relative(value, tape.Evaluate([0.4]), 1e-13);
        Near.Relative(slope, tape.Gradient([0.4]).Gradient[0], 1e-13);
        Near.Relative(fifth, tape.Taylor([new Polynomial(5).With("", 0.4).With("\0", 1)], 5)["\0\0\0\0\0"], 1e-11);
    }

    [Fact]
    public void Blocks_give_what_single_points_give_on_random_formulas_undefined_values_included()
    {
        string[] forms = ["(A + B)", "(A - B)", "A * B", "A / (3 + B^2)", "min(A, B)", "max(A, B)", "(A)^3", "(A)^-2", "(A)^1.5", "sqrt(A)", "ln(A)", "abs(A)", "tanh(A)", "atan2(A, B)",
            "if(A < 0.3, B, 2)", "if(A <= B or sqrt(y) > 1, x, 1)", "if(A >= 0.1 and B < 0.7, 1, y)"];
        static Gen<string> OneOf(string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);
        Gen<string> formulas = Gen.Recursive<string>((depth, inner) => depth == 3 ? OneOf(["x", "y", "0.7"])
            : Gen.Select(OneOf(forms), inner, inner, (form, a, b) => form.Replace("A", "\u0001").Replace("B", b).Replace("\u0001", a)));
        double[][] columns = Block.Columns(2);
        foreach (double[] column in columns) new RandomStream(column == columns[0] ? 1 : 2).FillNormal(column);
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 500; trial++)
        {
            string text = formulas.Generate(random, null, out _);
            Tape tape = Compile(text);
            double[] block = new BlockEvaluator(tape, columns).Evaluate(21).ToArray();
            for (int i = 0; i < block.Length; i++)
            {
                double single = tape.Evaluate([columns[0][i], columns[1][i]]);
                Assert.True(single.Equals(block[i]) || Math.Abs(single - block[i]) <= 1e-9 * (1 + Math.Abs(single)), $"{text}: {single} against {block[i]}");
            }
        }
    }
}
