using System.Text.RegularExpressions;
using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Tests.Cli;

public partial class DocumentedCodeTests
{
    [Fact]
    public void Every_line_of_CSharp_in_the_docs_stands_in_a_test()
    {
        var tested = Directory.EnumerateFiles(Repository.PathOf("tests"), "*.cs", SearchOption.AllDirectories).SelectMany(File.ReadLines).Select(line => line.Trim()).ToHashSet();
        string[] documented = [.. Directory.EnumerateFiles(Repository.PathOf("docs"), "*.md").Concat(Directory.EnumerateFiles(Repository.Root, "*.md"))
            .SelectMany(page => CSharpBlock().Matches(File.ReadAllText(page))).SelectMany(block => block.Groups[1].Value.Split('\n')).Select(line => line.Trim())];
        Assert.NotEmpty(documented);
        Assert.Empty(documented.Except(tested));
    }

    [Fact]
    public void The_first_snippet_gives_the_closed_form_of_a_lognormal_pair()
    {
        var model = RandomModel.Of(("R", Lognormal.FromMeanSd(300, 30)), ("S", Lognormal.FromMeanSd(150, 35)));
        var limitState = LimitState.Parse(model, "R < S");

        SamplingResult risk = Auto.Run(limitState);
        FormResult form = Form.Run(limitState);
        Console.WriteLine($"pf {risk.Pf:g2}, beta {form.Beta:f2}, design load {form.DesignPoint["S"]:f0}");
        foreach (string warning in risk.Warnings.Concat(form.Warnings)) Console.WriteLine(warning);

        double r = 1.01, s = 1 + Math.Pow(35.0 / 150, 2);
        Near.Relative(Math.Log(2 * Math.Sqrt(s / r)) / Math.Sqrt(Math.Log(r * s)), form.Beta, 1e-6);
        Near.Relative(form.Pf, risk.Pf, 0.08);
    }

    [Fact]
    public void The_second_snippet_gives_the_closed_form_of_a_correlated_normal_pair()
    {
        RandomModel frame = new RandomModelBuilder()
            .Variable("R", Normal.FromMeanSd(300, 30))
            .Variable("S", Normal.FromMeanSd(150, 40))
            .Pearson("R", "S", 0.375)
            .Build();
        var code = LimitState.From(frame, x => x["R"] - x["S"]);   // below zero is failure
        SamplingResult check = Subset.Run(code, new SamplingOptions { TargetCov = 0.05, Seed = 7 });
        QuantityResult margin = LatinHypercube.Run(Quantity.Parse(frame, "R - S"));

        Near.Relative(40, margin.Sd, 0.003);
        Near.Relative(Reliability.Models.Tail(3.75), check.Pf, 0.2);
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();
}
