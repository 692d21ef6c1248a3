using Surety.Distributions;
using Surety.Reliability;

namespace Surety.Tests.Reliability;

internal static class Models
{
    /// <summary>Independent standard normal variables x1, x2, …</summary>
    public static RandomModel Standard(int count) => RandomModel.Of(Enumerable.Range(1, count).Select(i => ($"x{i}", (Distribution)Normal.FromMeanSd(0, 1))));

    public static LimitState Standard(int count, string failure) => LimitState.Parse(Standard(count), failure);

    /// <summary>The upper normal tail, by another library.</summary>
    public static double Tail(double u) => MathNet.Numerics.Distributions.Normal.CDF(0, 1, -u);
}
