using Surety.Numerics;
using Surety.Simulators;

namespace Surety.Tests.Simulators;

public class SimulatorTextTests
{
    [Theory]
    [InlineData("x = 1.5D+03", 1500)]
    [InlineData("x = -.25d-1 MPa", -0.025)]
    [InlineData("x = 0.1234-102", 0.1234e-102)]
    [InlineData("x = 2.5+100", 2.5e100)]
    [InlineData("x = +7.\r\nx = 7", 7)]
    [InlineData("x = −3E2", -300)]
    public void Numbers_are_read_as_programs_print_them(string text, double expected) => Assert.Equal(expected, SimulatorOutput.FromPattern("x", @"^x = (\S+)").Read(text));

    [Theory]
    [InlineData(@"= (\S+)", "x = 1,5")]
    [InlineData(@"= (\S+)", "x = 10-100")]
    [InlineData(@"= (\S+)", "x = 1e999")]
    [InlineData(@"= (\S*)", "x = ")]
    [InlineData(@"= ([\d.]+)", "x = 1.5E+03")]
    [InlineData(@"= (\d+)", "x = 1.5")]
    [InlineData(@"([\d.]+) m", "x = -1.5 m")]
    [InlineData(@"x.*(\d+) m", "x = 125 m")]
    public void A_piece_of_a_number_is_refused(string pattern, string text) => Assert.Throws<FormatException>(() => SimulatorOutput.FromPattern("x", pattern).Read(text));

    [Theory, InlineData(PatternMatch.First, 1), InlineData(PatternMatch.Last, 3)]
    public void The_first_or_last_match_is_taken_on_request(PatternMatch match, double expected) =>
        Assert.Equal(expected, SimulatorOutput.FromPattern("x", @"x=(\S+)", match: match).Read("x=1 x=*** x=3"));

    [Theory]
    [InlineData("a.b[1]", 2)]
    [InlineData("$.a.b[-1]", 3e-9)]
    [InlineData("a.b.0", 1)]
    [InlineData("['最大.應力']", 150)]
    public void A_JSON_path_leads_to_its_number(string path, double expected) =>
        Assert.Equal(expected, SimulatorOutput.FromJson("x", path).Read("""{"a": {"b": [1, 2, 3e-9]}, "最大.應力": "1.5D2"}"""));

    [Theory, InlineData("a.c"), InlineData("a.b[2]"), InlineData("a.b[1]"), InlineData("a"), InlineData("a.b[0].c")]
    public void A_JSON_path_without_a_number_is_refused(string path) => Assert.Throws<FormatException>(() => SimulatorOutput.FromJson("x", path).Read("""{"a": {"b": [1, null]}}"""));

    [Fact]
    public void A_broken_escape_in_JSON_is_refused() => Assert.Throws<FormatException>(() => SimulatorOutput.FromJson("x", "a").Read("""{"a": "\ud800"}"""));

    [Theory]
    [InlineData("{{x}}", 0.30000000000000004, "0.30000000000000004")]
    [InlineData("{\"a\":{{{ x }}}} {{1,2}}", 25, "{\"a\":{25}} {{1,2}}")]
    [InlineData("{{x:F10.3}}|{{x:10.3f}}", -12.34567, "   -12.346|   -12.346")]
    [InlineData("{{x:E12.4}}", 12345.678, "  1.2346E+04")]
    [InlineData("{{x:I5}}{{x:F5.0}}", 41.7, "   42  42.")]
    [InlineData("{{x:8}}", 1234.56789, "1234.568")]
    [InlineData("{{x:8}}", 2.10456e11, "2.105E11")]
    [InlineData("{{x:8}}", -1.23456e-7, "-1.23E-7")]
    public void A_placeholder_is_filled_in_its_format(string template, double value, string expected) => Assert.Equal(expected, new Template(template).Fill(_ => value));

    [Fact]
    public void Any_value_survives_a_template_and_a_pattern_to_the_last_bit()
    {
        var stream = new RandomStream(1);
        var output = SimulatorOutput.FromPattern("x", @"x = (\S+)");
        for (int i = 0; i < 2000; i++)
        {
            double value = stream.NextNormal() * Math.Pow(10, stream.NextIndex(600) - 300);
            Assert.Equal(value, output.Read(new Template("x = {{x}}").Fill(_ => value)));
        }
    }
}
