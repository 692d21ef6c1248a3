using System.Globalization;

namespace Surety.Tests.Cli;

public class LocaleTests
{
    [Fact]
    public void A_decimal_comma_locale_changes_no_output()
    {
        using var workspace = new Workspace();
        string[] Outputs(CultureInfo culture)
        {
            CultureInfo.CurrentCulture = culture;
            CliRun run = workspace.RunExample("resistance-load", "--details", "--report", workspace.PathOf("r.html"), "--tables", workspace.PathOf("out"));
            return [run.Output, run.Errors, File.ReadAllText(workspace.PathOf("r.html")), .. Directory.GetFiles(workspace.PathOf("out")).Order(StringComparer.Ordinal).Select(File.ReadAllText)];
        }
        var comma = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (comma.NumberFormat.NumberDecimalSeparator, comma.NumberFormat.NumberGroupSeparator, comma.NumberFormat.NegativeSign) = (",", ".", "−");
        Assert.Equal(Outputs(CultureInfo.InvariantCulture), Outputs(comma));
    }
}
