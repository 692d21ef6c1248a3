using Surety.Studies;

namespace Surety.Tests.Tables;

/// <summary>Files and conditions that could give a plausible but wrong table.</summary>
public sealed class MisreadTests : TableTest
{
    private const string Republican = "年,流量\n85,5\n95,6\n";

    [Fact]
    public void A_merged_header_does_not_pass_its_first_column_off_as_the_flow() => Assert.Contains("spans the columns '水位(m)' and '流量(cms)'",
        Assert.Throws<FaultException>(() => Read("年,peak,\n,水位(m),流量(cms)\n85,24.1,3200\n86,22.9,1450\n")).Message);

    [Theory]
    [InlineData("流量(cms)")]
    [InlineData("cms")]
    public void A_merged_header_whose_first_column_is_the_flow_is_read(string first) =>
        Assert.Equal([3200, 1450], Read($"年,peak,\n,{first},日期\n85,3200,7/31\n86,1450,8/2\n").Numbers(Flow));

    [Theory]
    [InlineData("合　計")]
    [InlineData("歷年平均")]
    [InlineData("平 均")]
    [InlineData("Avg.")]
    public void A_total_is_no_observation(string label) => Assert.Equal([5, 6], Read($"name,flow\na,5\nb,6\n{label},11\n").Numbers(Flow));

    [Fact]
    public void A_span_of_years_is_not_a_calendar_year()
    {
        Assert.Equal([25, 2.5], Read("壽命\n25年\n2.5年\n", "{file: t.csv, columns: {flow: 壽命}}").Numbers(Flow));
        Assert.Equal([21], Read("竣工年,n\n85年,1\n", "{file: t.csv, columns: {flow: 2017 - 竣工年}}").Numbers(Flow));
        Assert.Throws<FaultException>(() => Read("橋齡,flow\n25年,1\n", where: "橋齡 > 30"));
    }

    [Fact]
    public void Zero_is_no_year_of_the_Republic() => Assert.Equal([0, 1912], Read("年,流量\n0,5\n1,6\n").Numbers(Year));

    [Theory]
    [InlineData("year >= 90", "write 2001")]
    [InlineData("flow > 1 and 95 != year", "write 2006")]
    [InlineData("年 < 2000", "write 89")]
    public void A_year_of_the_other_calendar_in_a_condition_is_refused(string where, string remedy) =>
        Assert.Contains(remedy, Assert.Throws<FaultException>(() => Read(Republican, where: where)).Message);

    [Theory]
    [InlineData("year >= 2001")]
    [InlineData("年 >= 90")]
    [InlineData("year > 0 and year - 1911 > 90")]
    public void A_year_of_the_same_calendar_chooses_rows(string where) => Assert.Equal([6], Read(Republican, where: where).Numbers(Flow));

    [Fact]
    public void A_text_that_no_row_holds_is_warned_of() =>
        Assert.Contains("No row has 'stele'", Assert.Single(Read("kind,flow\nsteel,5\nwood,6\n", where: "{kind: [stele, wood]}").Warnings));

    [Fact]
    public void Rows_under_a_merged_cell_are_not_lost_in_silence() =>
        Assert.Contains("line 3", Assert.Single(Read("kind,flow\nsteel,5\n,6\nwood,7\n", where: "{kind: steel}").Warnings));
}
