using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Surety.Studies;

/// <summary>Reads text in whatever encoding an editor or a spreadsheet saved it.</summary>
internal static class TextDecoder
{
    // Frequent in Chinese prose and in this field, in both scripts. A wrong decoding seldom lands on them.
    private const string Frequent =
        "的一是不了在人有中大上下年月日時时水流量高度長长寬宽深位河川溪堤防洪峰雨站橋桥梁樑路名稱称號号編编值數数平均標标準准差率機机風风險险失效破壞坏"
        + "強强力應应載载重荷抗壓压拉桿杆直徑径軸轴面積积速設设計计分析結结果安全係系統统材料鋼钢筋混凝土地震基礎础管泵閥阀電电故障檢检測测評评齡龄維维修"
        + "成本費费用民國国最小資资來来源備备註注缺單单公尺米秒立方頂顶坡渠道容需求供給给變变常期可靠指與与和及為为之以表項项目類类型別别等級级區区北南東东西港台臺";

    /// <summary>The encoding of some bytes, and whether it had to be guessed from their content.</summary>
    /// <param name="bytes">The file, or a first part of it that ends between characters.</param>
    public static (Encoding Encoding, bool Guessed) Detect(ReadOnlySpan<byte> bytes)
    {
        if (bytes is [0xFF, 0xFE, 0, 0, ..]) return (Encoding.UTF32, false);
        if (bytes is [0xFF, 0xFE, ..]) return (Encoding.Unicode, false);
        if (bytes is [0xFE, 0xFF, ..]) return (Encoding.BigEndianUnicode, false);

        // UTF-16 without its mark shows in the zero halves of its digits and line ends.
        int even = 0, odd = 0, length = Math.Min(bytes.Length, 4096);
        for (int i = 0; i < length; i++)
            if (bytes[i] == 0) (i % 2 == 0 ? ref even : ref odd)++;
        if (Math.Abs(even - odd) > length / 8) return (odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode, false);
        if (Utf8.IsValid(bytes) || bytes is [0xEF, 0xBB, 0xBF, ..]) return (Encoding.UTF8, false);
        return (IsDamagedUtf8(bytes) ? Encoding.UTF8 : Legacy(bytes), true);
    }

    /// <summary>The text without a byte order mark, and the name of its encoding if that was guessed.</summary>
    public static (string Text, string? Guess) Decode(byte[] bytes)
    {
        var (encoding, guessed) = Detect(bytes);
        return (encoding.GetString(bytes).TrimStart('\uFEFF'), guessed ? NameOf(encoding) : null);
    }

    public static string NameOf(Encoding encoding) => encoding.CodePage switch { 950 => "Big5", 936 => "GBK", 1252 => "Windows-1252", _ => encoding.WebName.ToUpperInvariant() };

    // Pasting can leave a stray byte in UTF-8. Text in another encoding forms far more broken sequences than sound wide ones.
    private static bool IsDamagedUtf8(ReadOnlySpan<byte> bytes)
    {
        int sound = 0, broken = 0;
        for (int length; !bytes.IsEmpty && sound + broken < 5000; bytes = bytes[length..])
        {
            if (Rune.DecodeFromUtf8(bytes, out _, out length) != OperationStatus.Done) broken++;
            else if (length == 3) sound++;
        }
        return sound >= 4 * broken;
    }

    // The earlier candidate wins a tie.
    private static Encoding Legacy(ReadOnlySpan<byte> bytes)
    {
        double big5 = Chinese(bytes, 950, (lead, _) => lead is >= 0xA1 and <= 0xC6);
        double gbk = Chinese(bytes, 936, (lead, trail) => lead is (>= 0xA1 and <= 0xA6) or (>= 0xB0 and <= 0xD7) && trail >= 0xA1);
        double western = Western(bytes);
        return CodePagesEncodingProvider.Instance.GetEncoding(western > Math.Max(big5, gbk) ? 1252 : big5 >= gbk ? 950 : 936)!;
    }

    // From 0 to 1, by the share of characters that are in the encoding's common set and in our frequent one; −1 if invalid.
    private static double Chinese(ReadOnlySpan<byte> bytes, int codePage, Func<byte, byte, bool> isCommon)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage, EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"))!;
        double score = 0;
        int count = 0;
        for (int i = 0; i < bytes.Length && count < 5000; i++)
        {
            if (bytes[i] < 0x80) continue;
            if (i + 1 == bytes.Length || encoding.GetString(bytes.Slice(i, 2)) is not [not '\uFFFD' and var character]) return -1;
            score += (isCommon(bytes[i], bytes[i + 1]) ? 0.6 : 0) + (Frequent.Contains(character) ? 0.4 : 0);
            (count, i) = (count + 1, i + 1);
        }
        return score / count;
    }

    // Western text has its accents and unit signs one at a time among plain letters.
    private static double Western(ReadOnlySpan<byte> bytes)
    {
        int high = 0, plausible = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] < 0x80) continue;
            high++;
            bool alone = (i == 0 || bytes[i - 1] < 0x80) && (i + 1 == bytes.Length || bytes[i + 1] < 0x80);
            if (alone && bytes[i] is >= 0xC0 or (>= 0xB0 and <= 0xB5) or 0xA0 or 0x80 or (>= 0x91 and <= 0x97)) plausible++;
        }
        return 0.65 * plausible / high;
    }
}
