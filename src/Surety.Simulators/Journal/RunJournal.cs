using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace Surety.Simulators;

/// <summary>The result of one run: its outputs, or why it has none and the time limit that it had.</summary>
internal sealed record RunRecord(double[]? Outputs, string? Failure = null, double TimeLimit = 0);

/// <summary>
/// The finished runs of one simulator, in a text file that is only ever added to. Each line ends in its checksum, so one
/// that a kill cut short is passed over. Whoever adds to it holds the folder's lock, and first reads what others added.
/// </summary>
internal sealed class RunJournal(string folder, string heading)
{
    public const string FileName = "journal.tsv";

    private const string Format = "surety-journal", Version = "1";

    private readonly Dictionary<string, RunRecord> _runs = [];
    private readonly Lock _gate = new();
    private long _read;

    public string Folder => folder;

    public int Count => _runs.Count;

    private string FilePath => Path.Combine(folder, FileName);

    private string FirstLine => $"{Format}\t{Version}\t{heading}";

    /// <summary>A point as text from which it can be read back exactly.</summary>
    public static string Key(double[] point) => string.Join(' ', point.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));

    public static double[] Numbers(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty) return [];
        var numbers = new double[text.Count(' ') + 1];
        int count = 0;
        foreach (Range part in text.Split(' ')) numbers[count++] = double.Parse(text[part], CultureInfo.InvariantCulture);
        return numbers;
    }

    public RunRecord? Find(string key)
    {
        lock (_gate) return _runs.GetValueOrDefault(key);
    }

    /// <summary>Whether this journal is yet to be begun, while one beside it holds runs with the same inputs and outputs.</summary>
    public bool Supersedes()
    {
        string parent = Path.GetDirectoryName(folder)!;
        return !File.Exists(FilePath) && Directory.Exists(parent)
            && Directory.EnumerateDirectories(parent).Select(other => Path.Combine(other, FileName)).Where(File.Exists).Any(HoldsLikeRuns);

        bool HoldsLikeRuns(string path)
        {
            using var reader = new StreamReader(RunFolder.OpenShared(path));
            return reader.ReadLine() == FirstLine && !reader.EndOfStream;
        }
    }

    /// <summary>Takes the folder's lock, waiting for any other process, and catches up. The system frees the lock of a process that is killed.</summary>
    public IDisposable Hold(Action waiting, CancellationToken cancellationToken)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, "lock");
        FileStream? held = null;
        for (int attempt = 0; held is null; attempt++)
        {
            try
            {
                held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0);
            }
            catch (IOException busy) when (IsLocked(busy))
            {
                if (attempt == 20) waiting();
                cancellationToken.WaitHandle.WaitOne(50);
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
        try
        {
            if (!File.Exists(FilePath)) RunFolder.WriteWhole(FilePath, FirstLine + "\n");
            CatchUp();
            return held;
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>Adds a run, from any thread. It outlives the process at once; a durable one outlives a power cut too.</summary>
    public void Add(string key, RunRecord run, bool durable)
    {
        string body = run.Outputs is { } outputs ? $"ok\t{key}\t{Key(outputs)}"
            : $"failed\t{key}\t{Key([run.TimeLimit])}\t{string.Concat(run.Failure!.Select(c => char.IsControl(c) ? ' ' : c))}";
        byte[] line = Encoding.UTF8.GetBytes($"{body}\t{Checksum(Encoding.UTF8.GetBytes(body)):x8}\n");
        lock (_gate)
        {
            using var file = new FileStream(FilePath, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
            file.Seek(-1, SeekOrigin.End);
            if (file.ReadByte() != '\n') file.WriteByte((byte)'\n');
            file.Write(line);
            file.Flush(durable);
            (_runs[key], _read) = (run, file.Position);
        }
    }

    // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
    private static bool IsLocked(IOException failure) => failure.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..]) sum = BitOperations.Crc32C(sum, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        foreach (byte value in bytes) sum = BitOperations.Crc32C(sum, value);
        return ~sum;
    }

    private void CatchUp()
    {
        using FileStream file = RunFolder.OpenShared(FilePath);
        if (file.Length < _read) _read = 0;
        var bytes = new byte[file.Length - _read];
        file.Position = _read;
        file.ReadExactly(bytes);
        if (_read == 0 && !bytes.AsSpan().StartsWith(Encoding.UTF8.GetBytes($"{Format}\t{Version}\t")))
            throw new AnalysisException($"'{FilePath}' is not a journal of version {Version}; use the version of Surety that wrote it, or move it away to start afresh");
        _runs.EnsureCapacity(_runs.Count + bytes.AsSpan().Count((byte)'\n'));
        foreach (Range line in bytes.AsSpan().Split((byte)'\n')) Take(bytes.AsSpan(line).TrimEnd((byte)'\r'));
        _read += bytes.AsSpan().LastIndexOf((byte)'\n') + 1;
    }

    private void Take(ReadOnlySpan<byte> line)
    {
        if (line.Length < 10 || !uint.TryParse(line[^8..], NumberStyles.AllowHexSpecifier, null, out uint sum) || sum != Checksum(line[..^9])) return;
        line = line[..^9];

        // Nearly every line is a result, and is read without a copy of the whole.
        if (line.StartsWith("ok\t"u8) && line.LastIndexOf((byte)'\t') is > 2 and var tab)
            _runs[Encoding.UTF8.GetString(line[3..tab])] = new(Numbers(Encoding.UTF8.GetString(line[(tab + 1)..])));
        else if (Encoding.UTF8.GetString(line).Split('\t') is ["failed", var key, var limit, var reason])
            _runs[key] = new(null, reason, Numbers(limit)[0]);
    }
}
