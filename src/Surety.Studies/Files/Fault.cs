namespace Surety.Studies;

/// <summary>A place in a file; lines and columns count from 1.</summary>
internal sealed record Position(string File, int Line = 1, int Column = 1)
{
    /// <summary>An exception to throw for a fault here.</summary>
    public FaultException Fault(string message) => new(new Fault(this, message));

    public override string ToString() => $"{File}:{Line}:{Column}";
}

/// <summary>Something wrong with the input: what it is, and how to mend it.</summary>
internal sealed record Fault(Position At, string Message)
{
    public override string ToString() => $"{At}: {Message}";
}

/// <summary>Abandons the reading of one thing. It holds no fault when the cause has been reported already.</summary>
internal sealed class FaultException(params IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public IReadOnlyList<Fault> Faults => faults;
}

/// <summary>Collects faults, so that reading can go on and report them all at once.</summary>
internal sealed class FaultList
{
    private readonly List<Fault> _faults = [];

    public bool Any => _faults.Count > 0;

    /// <summary>Each distinct fault, in the order of the files.</summary>
    public IReadOnlyList<Fault> Sorted => [.. _faults.Distinct().GroupBy(fault => fault.At.File).SelectMany(file => file.OrderBy(fault => (fault.At.Line, fault.At.Column)))];

    public void Add(Position at, string message) => _faults.Add(new(at, message));

    /// <summary>Reads one thing and notes its faults. True if it had none.</summary>
    public bool Try(Action read)
    {
        try
        {
            read();
            return true;
        }
        catch (FaultException abandoned)
        {
            _faults.AddRange(abandoned.Faults);
            return false;
        }
    }

    /// <summary>Reads every item, and gives up only afterwards if any had a fault.</summary>
    public List<TResult> ReadAll<T, TResult>(IEnumerable<T> items, Func<T, TResult> read)
    {
        var results = new List<TResult>();
        bool sound = true;
        foreach (T item in items) sound &= Try(() => results.Add(read(item)));
        return sound ? results : throw new FaultException();
    }

    public void ThrowIfAny()
    {
        if (Any) throw new FaultException(Sorted);
    }
}
