using Surety.Distributions;

namespace Surety.Studies;

/// <summary>The words for laws and methods of fitting.</summary>
internal static class FitShapes
{
    public static (string, FitMethod)[] Methods =>
        [("moments", FitMethod.Moments), ("l_moments", FitMethod.LMoments), ("likelihood", FitMethod.Likelihood)];

    public static Shape<DistributionFamily> Family(IEnumerable<DistributionFamily> families) =>
        Shapes.Choice("distribution to fit", [.. families.Select(family => (DistributionFit.Name(family), family))]);

    /// <summary>Moments, except where a heavy tail makes them unreliable, and in a comparison, which includes such a law.</summary>
    public static FitMethod Usual(DistributionFamily? family) => family is null or DistributionFamily.Gev ? FitMethod.LMoments : FitMethod.Moments;

    public static string Words(FitMethod method) =>
        method switch { FitMethod.Moments => "moments", FitMethod.LMoments => "L-moments", _ => "maximum likelihood" };
}
