using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>A weighted sample at which the surrogate cannot tell failure from safety, and the model that is to blame.</summary>
internal readonly record struct Doubt(double[] U, double Weight, int Model);

/// <summary>Chooses where the true model is run next.</summary>
internal sealed class RunChooser(Surrogate surrogate, RandomStream stream)
{
    private const int Candidates = 200;

    /// <summary>The medians, and then points that are spread over an inner and an outer sphere.</summary>
    public List<double[]> First(int count)
    {
        double radius = Math.Max(4, Math.Sqrt(surrogate.Dimension) + 1.5);
        List<double[]> points = [new double[surrogate.Dimension]];
        while (points.Count < count)
        {
            // A line has only two points on each sphere.
            double share = surrogate.Dimension == 1 ? stream.NextUniform() : points.Count % 3 == 0 ? 0.5 : 1;
            points.Add(Sphere(share * radius, 30).MaxBy(u => GapModel.Nearest(u, points))!);
        }
        return points;
    }

    /// <summary>
    /// The points that remove the most doubt. Each is the candidate whose error is most correlated with the errors at the
    /// others, and those are then conditioned on it, which spreads a batch out without knowing any result.
    /// </summary>
    public List<double[]> Informative(List<Doubt> doubts, int count)
    {
        List<Doubt> sample = Resample(doubts, Math.Max(Candidates, 3 * count));
        List<double[]> points = sample.ConvertAll(doubt => doubt.U), chosen = [];
        Dictionary<int, double[][]> covariances = sample.Select(doubt => doubt.Model).Distinct().ToDictionary(model => model, model => surrogate.Models[model].Covariance(points));
        double[][][] own = [.. sample.Select(doubt => covariances[doubt.Model])];
        double[] worth = [.. sample.Select((doubt, i) => doubt.Weight / Math.Max(1e-15, own[i][i][i]))];
        List<int> open = [.. Enumerable.Range(0, sample.Count)];
        while (chosen.Count < count && open.Count > 0)
        {
            int best = open.MaxBy(Gain);
            open.Remove(best);
            chosen.Add(points[best]);
            foreach (double[][] covariance in covariances.Values.Where(covariance => covariance[best][best] > 1e-15))
            {
                double[] row = [.. covariance[best]];
                for (int i = 0; i < covariance.Length; i++) covariance[i] = covariance[i].Plus(row, -row[i] / row[best]);
            }
        }
        return chosen;

        double Gain(int j)
        {
            double gain = 0;
            for (int i = 0; i < own.Length; i++)
                if (own[i][j][j] > 1e-15) gain += worth[i] * own[i][j][i] * own[i][j][i] / own[i][j][j];
            return gain;
        }
    }

    /// <summary>
    /// Points that are taken to be safe, as far as can be from every run, at a distance where a failure region would still
    /// matter. A surrogate is sure of itself wherever the runs looked smooth, so only a run can show such a region.
    /// </summary>
    public List<double[]> Scouts(double pf, int count)
    {
        double radius = Math.Clamp(-StandardNormal.Quantile(Math.Clamp(0.03 * pf, 1e-12, 0.5)), 2, 7);
        List<double[]> all = [.. Sphere(radius, 300), .. Sphere(0.75 * radius, 100), .. Sphere(radius * stream.NextUniform(), 100)], known = [.. surrogate.Points];
        List<double[]> candidates = all.FindAll(u => surrogate.Judge(u, 0).Mean >= 0) is { Count: > 0 } safe ? safe : all;
        for (int i = 0; i < count && candidates.MaxBy(u => GapModel.Nearest(u, known)) is { } next && GapModel.Nearest(next, known) > 1e-6; i++) known.Add(next);
        return known[surrogate.Points.Count..];
    }

    private IEnumerable<double[]> Sphere(double radius, int count) =>
        Enumerable.Range(0, count).Select(_ => stream.NextPoint(surrogate.Dimension)).Select(u => u.Times(radius / u.Norm()));

    // Systematic resampling; a sample that is drawn several times stands once, with their weight.
    private List<Doubt> Resample(List<Doubt> doubts, int count)
    {
        if (doubts.Count <= count) return doubts;
        double step = doubts.Sum(doubt => doubt.Weight) / count, reached = stream.NextUniform();
        var sample = new List<Doubt>();
        foreach (Doubt doubt in doubts)
        {
            reached += doubt.Weight / step;
            if (reached >= 1) sample.Add(doubt with { Weight = Math.Floor(reached) });
            reached -= Math.Floor(reached);
        }
        return sample;
    }
}
