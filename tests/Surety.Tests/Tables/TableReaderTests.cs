using System.Text;
using Surety.Studies;

namespace Surety.Tests.Tables;

public sealed class TableReaderTests : TableTest
{
    [Theory]
    [InlineData("year,flow\n1996,1234.5\n1997,80\n", 65001)]
    [InlineData("Year\tPeak (m³/s)\r\n1996\t1234.5\r\n1997\t80", 1200)]
    [InlineData("year,flow\r1996,1234.5\r\r1997,80\r", 65001)]
    [InlineData("sep=;\nYear;Flow [m³/s]\n1996;1.234,5\n1997;80\n", 1252)]
    [InlineData("某溪流量站,,\n年,流量(cms),備註\n民國85年,\"1,234.5\",\n民國86年,80,\"颱風,\n豪雨\"\n平均,657,\n註:虛構資料\n", 950)]
    [InlineData("年,流量\n85,1234.5\n86,80\n", 936)]
    [InlineData("年，流量\n１９９６，１２３４．５\n1997，80\n", 65001)]
    [InlineData("Peak\n\nwater_year,peak_cms\n,m3/s\n1996,1 234.5\n1997,8e1\n\nMade up, for a test\n", 65001)]
    [InlineData("# comment\nyear   flow\n1996   1234.5\n 1997  80\n", 65001)]
    [InlineData("name,year,flow\n'Creek, north',1996,1234.5\n'12\" pipe',1997,80\n", 65001)]
    [InlineData("year,flow\n1996,1234.5\nyear,flow\n1997,80\n", 65001)]
    public void An_untidy_file_gives_the_figures_of_a_clean_one(string text, int codePage)
    {
        DataTable table = Read(text, encoding: CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage));
        Assert.Equal([1996, 1997], table.Numbers(Year));
        Assert.Equal([1234.5, 80], table.Numbers(Flow));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("year,flow\n1996,12x\n1997,80\n", "t.csv:2:6: '12x' in column 'flow' is not a number")]
    [InlineData("year,flow\n1996,5\n1997,abc\n", "t.csv:3:6: 'abc'")]
    [InlineData("flow\n5\nabc\n7\n", "t.csv:3:1: 'abc'")]
    [InlineData("year,flow\n1996,1,234.5\n", "t.csv:2:8: this row has 3 cells")]
    [InlineData("year,flow,note\n1995,7,\n1996,1,234.5,\n", "t.csv:3:1: this row has 4 cells")]
    [InlineData("year;flow\n1996;1.234\n1997;80\n", "decimal: point or decimal: comma")]
    [InlineData("year;flow\n1996;1,5\n1997;2.5\n", "t.csv:3:6: '2.5' in column 'flow' is not written with a decimal comma")]
    [InlineData("year\tflow\n1996\t850\n1997\t1.234\n", "t.csv:3:6: '1.234' in column 'flow' could hold a decimal mark")]
    [InlineData("year,flow\n1996,#DIV/0!\n", "t.csv:2:6: '#DIV/0!' in column 'flow' is not a number")]
    [InlineData("year,flow\n1996,inf\n", "'inf' in column 'flow' is not a number")]
    [InlineData("year,flow\n1996,-999\n", "must be zero or more")]
    [InlineData("year,flow,note\n1996,5,\"\n1997,6,\"\n", "t.csv:2:8: this quotation mark")]
    [InlineData("year,flow,peak\n1996,5,6\n", "could each be the flow")]
    [InlineData("year,Abfluss\n1996,5\n", "no column was recognised as the flow among 'year' and 'Abfluss'")]
    [InlineData("year,flow\n", "no row of data")]
    [InlineData("date,flow\n01/02/2024,5\n", "in only one way")]
    [InlineData("site_no\tpeak_va\n01\t5\n02\t6\n", "several stations")]
    [InlineData("PK\u0003\u0004 broken", "cannot be read as an Excel workbook")]
    public void A_doubtful_file_is_a_fault_that_names_the_cause(string text, string message) =>
        Assert.Contains(message, Assert.Throws<FaultException>(() => Read(text)).Message);

    [Fact]
    public void A_last_row_flagged_with_an_asterisk_is_not_lost_in_silence()
    {
        Assert.Contains("line 3", Assert.Single(Read("year,flow\n1996,5\n*1997,6\n* provisional\n").Warnings));
        Assert.Empty(Read("year,flow\n1996,5\n* provisional\n").Warnings);
    }

    [Fact]
    public void A_later_number_settles_the_decimal_mark() =>
        Assert.Equal([1.234, 2.5], Read("year;flow\n1996;1,234\n1997;2,5\n").Numbers(Flow));

    [Fact]
    public void Rows_with_missing_cells_are_counted_and_the_others_know_their_lines()
    {
        DataTable table = Read("year,flow\n1995,NA\n1996,缺測\n\n1997,80\n,5\n");
        Assert.Equal([("no flow", 2), ("no year", 1)], table.Dropped);
        Assert.Equal(5, table.At(0).Line);
        Assert.Contains("lines 2, 3", table.Warnings.First());
    }

    [Theory]
    [InlineData("flow > 5 and A != 4")]
    [InlineData("{kind: [steel, 鋼]}")]
    [InlineData("[{kind: [steel, 鋼, wood]}, A < 4]")]
    public void Roles_may_be_formulas_and_rows_may_be_chosen(string where) => Assert.Equal([20, 30],
        Read("kind,A,B (m)\nstone,0.1,9\nSteel,2,9\n鋼,3,9\nwood,4,9\n",
            "{file: t.csv, columns: {flow: 'k * min(A, B)'}}", where).Numbers(Flow));

    [Theory]
    [InlineData("[5, 2 * k]")]
    [InlineData("[[1996, 5], [1997, 20]]")]
    [InlineData("[{year: 民國85年, flow: 5}, {year: 1997, flow: 20}]")]
    public void A_table_may_stand_in_the_study(string data) => Assert.Equal([5, 20], Read("", data).Numbers(Flow));

    [Fact]
    public void Watstore_fields_may_touch()
    {
        DataTable table = Read(
            "Z01234567                       USGS\n301234567       19501102   43306\n301234567       1952      1e+05\n309999999       "
                + "19500102     77\n", "{file: t.csv, site: 1234567}");
        Assert.Equal([4330, 1e5], table.Numbers(Flow));
        Assert.Equal([19501102, 19520000], table.Numbers(Date));
    }

    [Fact]
    public void A_line_beyond_the_limit_is_refused() =>
        Assert.Contains("t.csv:3:1: this line is longer",
            Fault(Encoding.UTF8.GetBytes("flow\n5\n" + new string('7', LineReader.MaxLength + 1))));
}
