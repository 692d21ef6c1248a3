using System.IO.Compression;

namespace Surety.Tests.Tables;

/// <summary>Writes the least .xlsx that holds some sheets.</summary>
internal static class Workbooks
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static string Text(string cell, string text) => $"<c r='{cell}' t='inlineStr'><is><t>{text}</t></is></c>";

    public static string Number(string cell, string number) => $"<c r='{cell}'><v>{number}</v></c>";

    public static string Row(int number, params string[] cells) => $"<row r='{number}'>{string.Concat(cells)}</row>";

    public static byte[] Of(params (string Name, string Rows)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
            string names = string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>"));
            string links = string.Concat(
                sheets.Select((_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/{i}.xml'/>"));
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>{links}</Relationships>");
            foreach (var (i, sheet) in sheets.Index())
                Add($"xl/worksheets/{i}.xml", $"<worksheet {Main}><sheetData>{sheet.Rows}</sheetData></worksheet>");
        }
        return bytes.ToArray();
    }
}
