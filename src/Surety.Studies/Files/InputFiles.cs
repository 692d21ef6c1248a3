using System.Security.Cryptography;
using Surety.Reports;

namespace Surety.Studies;

/// <summary>The files that a study reads. They are listed in its report, and no output may replace them.</summary>
internal sealed class InputFiles(string studyPath)
{
    private readonly OrderedDictionary<string, string?> _notes = [];

    /// <summary>The full paths of the files opened so far.</summary>
    public IEnumerable<string> Paths => _notes.Keys;

    private string Folder => Path.GetDirectoryName(Path.GetFullPath(studyPath))!;

    /// <summary>A path as written in the study, which is relative to the study.</summary>
    public string Locate(string path) => Path.Combine(Path.GetDirectoryName(studyPath) ?? "", path);

    /// <summary>Reads a whole file that is no larger than a limit; a fault is placed where the file was asked for.</summary>
    public byte[] Read(string path, long maxBytes, Position askedAt)
    {
        try
        {
            if (Directory.Exists(path)) throw askedAt.Fault($"'{path}' is a folder; name a file");
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var content = new MemoryStream();

            // A pipe or a device has no length to ask for.
            var buffer = new byte[81_920];
            for (int read; (read = file.Read(buffer)) > 0;)
            {
                if (content.Length + read > maxBytes) throw askedAt.Fault($"'{path}' is larger than the limit of {maxBytes >> 20} MB; check that it is the right file");
                content.Write(buffer, 0, read);
            }
            Note(path, null);
            return content.ToArray();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, failure, askedAt);
        }
    }

    /// <summary>Opens a regular file that is no larger than a limit, to be read in parts.</summary>
    public FileStream Open(string path, long maxBytes, Position askedAt)
    {
        try
        {
            if (Directory.Exists(path)) throw askedAt.Fault($"'{path}' is a folder; name a file");

            // A pipe or a device has no length, and opening one may wait for ever.
            var info = new FileInfo(path);
            long length = (info.Exists ? info.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? info : info).Length;
            if (length == 0) throw askedAt.Fault($"'{path}' is empty, or is not a regular file; check that it is the right file");
            if (length > maxBytes) throw askedAt.Fault($"'{path}' is larger than the limit of {maxBytes >> 20} MB; check that it is the right file");
            Note(path, null);
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, failure, askedAt);
        }
    }

    /// <summary>Records a file as an input, with a remark such as the encoding that was taken.</summary>
    public void Note(string path, string? remark) => _notes[Path.GetFullPath(path)] = remark ?? _notes.GetValueOrDefault(Path.GetFullPath(path));

    public IEnumerable<SourceFile> Describe() => _notes.Select(file => new SourceFile(Path.GetRelativePath(Folder, file.Key), Hash(file.Key), file.Value));

    private static FaultException Unreadable(string path, Exception failure, Position askedAt) =>
        askedAt.Fault(failure is FileNotFoundException or DirectoryNotFoundException ? Missing(path) : $"cannot read '{path}': {failure.Message}");

    private static string Hash(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            return file.CanSeek ? Convert.ToHexStringLower(SHA256.HashData(file)) : "unknown: not a regular file";
        }
        catch (IOException)
        {
            return "unknown: the file has gone since it was read";
        }
    }

    private static string Missing(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var near = Directory.Exists(folder) ? Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Take(1000).Select(file => Path.GetFileName(file)) : [];
        string hint = Prose.Suggest(Path.GetFileName(path), near);
        return $"there is no file '{path}'; {(hint.EndsWith('?') ? hint : "check its name and folder")}";
    }
}
