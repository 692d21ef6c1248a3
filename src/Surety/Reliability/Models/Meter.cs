namespace Surety.Reliability;

/// <summary>Counts the evaluations of one analysis, and is where it can be cancelled or held to a budget.</summary>
internal sealed class Meter(IProgress<AnalysisProgress>? progress, CancellationToken cancellationToken)
{
    private long _limit = long.MaxValue;

    public long Evaluations { get; private set; }

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>To be called before the points are computed.</summary>
    public void Count(long points)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (points > _limit - Evaluations) throw new AllowanceSpentException();
        Evaluations += points;
    }

    public void Report(double fraction, long uncounted = 0) => progress?.Report(new(Evaluations + uncounted, Math.Clamp(fraction, 0, 1)));

    /// <summary>Runs exploratory work, and breaks it off rather than let it spend more than an allowance. True if it finished.</summary>
    public bool Within(long allowance, Action work)
    {
        long outer = _limit;
        _limit = Evaluations + Math.Min(allowance, outer - Evaluations);
        try
        {
            work();
            return true;
        }
        catch (AllowanceSpentException)
        {
            return false;
        }
        finally
        {
            _limit = outer;
        }
    }

    private sealed class AllowanceSpentException : Exception;
}
