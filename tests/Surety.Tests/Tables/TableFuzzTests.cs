using System.Text;
using Surety.Studies;
using static Surety.Tests.Tables.Workbooks;

namespace Surety.Tests.Tables;

public sealed class TableFuzzTests : TableTest
{
    private const int Trials = 200;

    private static readonly string[] s_pieces =
    [
        "\"", "'", ",", ";", "\t", " ", "\n", "\r", "#", "=\"", "\0", "\uFEFF",
        ".", "-", "%", "/", "e", "1e999", "00", "99999999999", "年", "民國",
        "１", "٣", "，", "NA", "平均", "flow", "(", "😀", "\u3000",
    ];

    private static readonly string s_sheet = Row(1, Text("A1", "year"), Text("B1", "flow"))
        + Row(2, Number("A2", "1996"), Number("B2", "12.5")) + Row(3, Text("A3", "民國86年"), Text("B3", "1,234.5"));

    [Theory]
    [InlineData("某溪,,\n年,流量(cms),備註\n民國85年,\"1,234.5\",\n86,80,\"颱風,\n豪雨\"\n平均,657,\n")]
    [InlineData("date;flow\r\n31.07.1996;1.234,5\r\n85/07/31;8\r\n1997-01-02;NA\r\n")]
    [InlineData("flow\n1\n2,5\n3\n")]
    [InlineData("year   flow\n1996   12\n 1997  80\n")]
    [InlineData("# USGS\nsite_no\tpeak_dt\tpeak_va\n15s\t10d\t8s\n01\t1927-10-00\t100\n01\t1929-02-28\t7\n")]
    [InlineData("Z01234567                       USGS\n301234567       19501102   43306\n301234567       1952      1e+05\n")]
    public void Mutated_text_gives_a_table_or_a_located_fault(string sample) => Fuzz(random =>
    {
        Encoding encoding = random.Next(6) switch
        {
            0 => Encoding.Unicode,
            1 => CodePagesEncodingProvider.Instance.GetEncoding(950),
            _ => Encoding.UTF8
        };
        byte[] bytes = encoding.GetBytes(Mutate(sample, random));
        return random.Next(5) == 0 ? Damage(bytes, random) : bytes;
    });

    [Fact]
    public void A_mutated_workbook_gives_a_table_or_a_located_fault() =>
        Fuzz(random => random.Next(2) == 0 ? Damage(Of(("a", s_sheet)), random) : Of(("a", Mutate(s_sheet, random))));

    private static string Mutate(string text, Random random)
    {
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(text.Length + 1), end = Math.Min(text.Length, at + random.Next(4));
            text = text[..at] + (random.Next(4) == 0 ? text[random.Next(at + 1)..at] : s_pieces[random.Next(s_pieces.Length)])
                + text[end..];
        }
        return text;
    }

    private static byte[] Damage(byte[] bytes, Random random)
    {
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        return random.Next(4) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private void Fuzz(Func<Random, byte[]> mutant)
    {
        var random = new Random(1);
        int tables = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] content = mutant(random);
            try
            {
                Assert.All(Read(content).Numbers(Flow), flow => Assert.InRange(flow, 0, double.MaxValue));
                tables++;
            }
            catch (FaultException fault)
            {
                Assert.Matches(@"(t\.csv|study\.yaml):[1-9]\d*:[1-9]\d*: \S", fault.Message);
            }
            catch (Exception crash)
            {
                Assert.Fail($"{crash}\non: {Encoding.UTF8.GetString(content)}");
            }
        }
        Assert.InRange(tables, Trials / 20, Trials - 1);
    }
}
