using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Benchmarks;

/// <summary>A reliability problem with a known answer. Its variables are x1, x2, …, each given by law, mean and sd.</summary>
/// <param name="Name">Its usual name.</param>
/// <param name="Pf">The reference: a closed form, quadrature, or a published or conditional Monte Carlo figure good to 0.5 %.</param>
/// <param name="Variables">The variables.</param>
/// <param name="Margin">The performance function as one formula, so that no method is told of its separate modes.</param>
internal sealed record ReliabilityProblem(string Name, double Pf, (string Law, double Mean, double Sd)[] Variables, string Margin)
{
    public LimitState LimitState() => Reliability.LimitState.Parse(RandomModel.Of(Variables.Select((variable, i) => ($"x{i + 1}", variable.Law switch
    {
        "normal" => (Distribution)Normal.FromMeanSd(variable.Mean, variable.Sd),
        "lognormal" => Lognormal.FromMeanSd(variable.Mean, variable.Sd),
        "gumbel" => Gumbel.FromMeanSd(variable.Mean, variable.Sd),
        "uniform" => Uniform.FromMeanSd(variable.Mean, variable.Sd),
        _ => Exponential.FromMean(variable.Mean),
    }))), $"{Margin} < 0");
}

internal static class ReliabilityProblems
{
    /// <summary>The 26 problems of the structural reliability benchmark literature; the RP numbers are those of TNO's reliability challenge.</summary>
    public static readonly ReliabilityProblem[] Published =
    [
        new("RP8", 7.89794e-4, [.. Repeat(4, ("lognormal", 120, 12)), ("lognormal", 50, 10), ("lognormal", 40, 8)], "x1 + 2*x2 + 2*x3 + x4 - 5*x5 - 5*x6"),
        new("RP14", 7.7285e-4, [("uniform", 75, 10 / Math.Sqrt(12)), N(39, 0.1), ("gumbel", 1500, 350), N(400, 0.1), N(250000, 35000)], "x1 - 32/(3.141592653589793*x2^3) * sqrt(x3^2*x4^2/16 + x5^2)"),
        new("RP22", 4.20729e-3, Standard(2), "2.5 - (x1 + x2)/sqrt(2) + 0.1*(x1 - x2)^2"),
        new("RP24", 2.85995e-3, Repeat(2, N(10, 3)), "2.5 - 0.2357*(x1 - x2) + 0.00463*(x1 + x2 - 20)^4"),
        new("RP25", 4.14793e-5, Standard(2), "max(x1^2 - 8*x2 + 16, 32 - 16*x1 + x2)"),
        new("RP28", 1.4533e-7, [N(78064, 11710), N(0.0104, 0.00156)], "x1*x2 - 146.14"),
        new("RP31", 3.22684e-3, Standard(2), "2 - x2 + 256*x1^4"),
        new("RP33", 2.5756e-3, Standard(3), "min(3*sqrt(3) - x1 - x2 - x3, 3 - x3)"),
        new("RP35", 3.47895e-3, Standard(2), "min(2 - x2 + exp(-0.1*x1^2) + (0.2*x1)^4, 4.5 - x1*x2)"),
        new("RP38", 8.04e-3, [N(350, 35), N(50.8, 5.08), N(3.81, 0.381), N(173, 17.3), N(9.38, 0.938), N(33.1, 3.31), N(0.036, 0.0036)],
            "155900 - x1*x2^3/(2*x3^3) * (x4^2 - 4*x5*x6*x7^2 + x4*(x6 + 4*x5 + 2*x6*x7)) / (x4*x5*(x4 + x6 + 2*x6*x7))"),
        new("RP53", 3.13197e-2, [N(1.5, 1), N(2.5, 1)], "sin(2.5*x1) + 2 - (x1^2 + 4)*(x2 - 1)/20"),
        new("RP54", 9.90603e-4, Repeat(20, ("exponential", 1, 1)), $"{Sum(1, 20, "x#")} - 8.951"),
        new("RP55", 0.560014, Repeat(2, ("uniform", 0, 1 / Math.Sqrt(3))), "min(0.2 + 0.6*(x1 - x2)^4 - abs(x1 - x2)/sqrt(2), 5/sqrt(2) - 2.2 - abs(x1 - x2))"),
        new("RP57", 2.82375e-2, Standard(2), "min(max(3 - x1^2 + x2^3, 2 - x1 - 8*x2), (x1 + 3)^2 + (x2 + 3)^2 - 4)"),
        new("RP60", 4.48397e-2, [("lognormal", 2200, 220), ("lognormal", 2100, 210), ("lognormal", 2300, 230), ("lognormal", 2000, 200), ("lognormal", 1200, 480)],
            "min(x1 - x5, max(min(x2, x3, x4) - x5/2, x4 - x5, min(x2, x3) - x5))"),
        new("RP63", 3.76944e-4, Standard(100), $"0.1*({Sum(2, 100, "x#^2")}) - 4.5 - x1"),
        new("RP75", 9.81937e-3, Standard(2), "3 - x1*x2"),
        new("RP77", 2.69084e-7, [N(10, 0.5), N(0, 1), N(4, 1)], "if(x3 <= 5, x1 - x2 - x3, x3 - x2)"),
        new("RP89", 5.47128e-3, Standard(2), "min(8 - x1^2 - x2, 6 - x1/5 - x2)"),
        new("RP91", 7.0046e-4, [N(0.07433, 0.005), N(0.1, 0.01), N(13, 60), N(4751, 48), N(-684, 11)],
            "min(0.847 + 0.96*x2 + 0.986*x3 - 0.216*x4 + 0.077*x2^2 + 0.11*x3^2 + 7/378*x4^2 - x3*x2 - 0.106*x2*x4 - 0.11*x3*x4, 84000*x1/sqrt(x3^2 + x4^2 - x3*x4 + 3*x5^2) - 1, 84000*x1/abs(x4) - 1)"),
        new("RP107", 2.86652e-7, Standard(10), $"5*sqrt(10) - ({Sum(1, 10, "x#")})"),
        new("RP110", 3.19579e-5, Standard(2), "min(if(x1 <= 3.5, 0.85 - 0.1*x1, 4 - x1), if(x2 <= 2, 2.3 - x2, 0.5 - 0.1*x2))"),
        new("RP111", 8.03509e-7, Standard(2), "12.5 - abs(x1*x2)"),
        new("four-branch", 2.2228e-3, Standard(2), "min(3 + 0.1*(x1 - x2)^2 - abs(x1 + x2)/sqrt(2), 7/sqrt(2) - abs(x1 - x2))"),
        new("R-S", 7.86496e-2, [N(4, 1), N(2, 1)], "x1 - x2"),
        new("axial beam", 2.91982e-2, [("lognormal", 300, 30), N(75000, 5000)], "x1 - x2/314.1592653589793"),
    ];

    /// <summary>Problems made up to defeat one search or another. Their answers are closed forms or one-dimensional integrals.</summary>
    public static readonly ReliabilityProblem[] Invented =
    [
        new("circle", 2.06115e-9, Standard(2), "40 - x1^2 - x2^2"),
        new("sphere in 10", 2.66908e-7, Standard(10), $"50 - ({Sum(1, 10, "x#^2")})"),
        new("inside a ball in 50", 4.69494e-5, Standard(50), $"{Sum(1, 50, "x#^2")} - 20"),
        new("20 separate planes", 6.79513e-5, Standard(20), $"4.5 - max({Sum(1, 20, "x#", ", ")})"),
        new("plane in 100 at 1e-12", 1.27981e-12, Standard(100), $"70 - ({Sum(1, 100, "x#")})"),
        new("two sides in 100", 5.73303e-7, Standard(100), $"50 - abs({Sum(1, 100, "x#")})"),
        new("island", 5.52972e-4, Standard(2), "min(1000*((x1 - 3)^2 + x2^2 - 0.09), 4.2 - x2)"),
        new("cliff in 30", 3.16902e-5, Standard(30), $"min(5.5 - x1, if(({Sum(2, 30, "x#")})/sqrt(29) < 3.5, 10, 20*(4 - ({Sum(2, 30, "x#")})/sqrt(29))))"),
        new("waves", 7.23319e-5, Standard(2), "4 + 0.5*sin(6*x2) - x1"),
        new("stripes", 6.95955e-7, Standard(2), "max(4.5 - x1, 0.8 - sin(8*x2))"),
        new("10 in parallel", 1.82136e-7, Standard(10), $"0.8 - min({Sum(1, 10, "x#", ", ")})"),
        new("4 of 12", 1.69160e-5, Standard(12), $"3.5 - ({Sum(1, 12, "if(x# > 2.2, 1, 0)")})"),
        new("stairs", 3.25636e-6, Standard(2), "5.5 - floor(x1) - floor(x2)"),
        new("pass or fail only", 2.65606e-5, Standard(3), "if(x1 + x2 + x3 > 7, -1, 1)"),
        new("100 exponentials", 5.92454e-6, Repeat(100, ("exponential", 1, 1)), $"150 - ({Sum(1, 100, "x#")})"),
        new("thin slab in 5", 1.74569e-5, Standard(5), $"abs(({Sum(1, 5, "x#")})/sqrt(5) - 3.5) - 0.01"),
        new("dome in 30", 1.52552e-5, Standard(30), $"6 - x1 - 0.05*({Sum(2, 30, "x#^2")})"),
        new("needle in 9", 7.96332e-7, Standard(9), $"2 - x1 + 2*({Sum(2, 9, "x#^2")})"),
        new("chain of 50 links", 1.75688e-5, Standard(51), $"7 + min({Sum(2, 51, "x#", ", ")}) - x1"),
        new("unequal scales", 4.69848e-6, Standard(2), "min(1e6*(4.5 - x1), 1e-3*(4.7 - x2))"),
        new("two far modes in 20", 3.22391e-12, Standard(20), $"min(exp(6.9) - exp(({Sum(1, 10, "x#")})/sqrt(10)), 7.1 + ({Sum(11, 20, "x#")})/sqrt(10))"),
        new("four quadrants in 40", 8.03509e-7, Standard(40), $"250 - abs(({Sum(1, 20, "x#")}) * ({Sum(21, 40, "x#")}))"),
        new("sphere in 30 or a plane", 2.63583e-5, Standard(31), $"min(72 - ({Sum(1, 30, "x#^2")}), 5 - x31)"),
        new("40 exponentials or a plane", 1.79890e-5, [.. Repeat(40, ("exponential", 1, 1)), N(0, 1)], $"1 - max(({Sum(1, 40, "x#")}) / 73, 1 + 100*(x41 - 4.3))"),
        new("small ball or a plane", 1.95482e-5, Standard(4), $"min({Sum(1, 3, "(x# - 2)^2")} - 0.09, 0.1*(5 - x4))"),
        new("hairline or a plane", 8.00639e-5, Standard(2), "min(10000*abs(x1 - 1) - 1, 4 - x2)"),
        new("switch in 30", 3.50688e-5, Standard(31), $"if({Sum(1, 30, "x#")} > 4*sqrt(30), -1, 4.5 - x31)"),
    ];

    private static (string, double, double) N(double mean, double sd) => ("normal", mean, sd);

    private static (string, double, double)[] Repeat(int count, (string, double, double) variable) => [.. Enumerable.Repeat(variable, count)];

    private static (string, double, double)[] Standard(int count) => Repeat(count, N(0, 1));

    private static string Sum(int first, int last, string term, string separator = " + ") =>
        string.Join(separator, Enumerable.Range(first, last - first + 1).Select(i => term.Replace("#", $"{i}", StringComparison.Ordinal)));
}
