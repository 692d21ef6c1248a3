using System.Buffers.Binary;
using Surety.Studies;
using static Surety.Tests.Tables.Workbooks;

namespace Surety.Tests.Tables;

public sealed class WorkbookTests : TableTest
{
    private static readonly string s_table = Row(3, Text("B3", "流量")) + Row(4, Number("B4", "1.234"));

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_has_the_table()
    {
        DataTable table = Read(Of(("說明", ""), ("洪峰", s_table), ("註", Row(1, Text("A1", "虛構")))));
        Assert.Equal([1.234], table.Numbers(Flow));
        Assert.Equal(4, table.At(0).Line);
    }

    [Fact]
    public void Of_two_sheets_with_such_a_table_the_study_must_choose()
    {
        byte[] book = Of(("北港", s_table), ("土庫", s_table.Replace("1.234", "5")));
        Assert.Contains("the sheets '北港' and '土庫'", Fault(book));
        Assert.Contains("has no sheet '西螺'", Fault(book, "{file: t.csv, sheet: 西螺}"));
        Assert.Equal([5], Read(book, "{file: t.csv, sheet: 土庫}").Numbers(Flow));
    }

    [Fact]
    public void A_number_stored_as_text_is_settled_by_a_later_one_without_losing_rows() => Assert.Equal([1.234, 1234, 2.5],
        Read(Of(("a", s_table + Row(5, Text("B5", "1,234")) + Row(6, Text("B6", "2.5"))))).Numbers(Flow));

    [Fact]
    public void A_stray_cell_in_the_far_corner_is_named_and_not_searched_for() =>
        Assert.Contains("Ctrl+End", Fault(Of(("a", s_table + Row(1048576, Text("XFD1048576", "x"))))));

    [Fact]
    public void A_workbook_that_would_unpack_beyond_the_limit_is_refused_unread()
    {
        byte[] book = Of(("a", s_table));

        // An entry of a zip's central directory states its unpacked length 24 bytes in.
        BinaryPrimitives.WriteInt32LittleEndian(book.AsSpan(book.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), int.MaxValue);
        Assert.Contains("unpacks to more than the limit", Fault(book));
    }
}
