namespace Surety.Formulas;

/// <summary>The first coefficients of a power series in one variable.</summary>
internal sealed class PowerSeries(double[] coefficients)
{
    public double[] Coefficients => coefficients;

    public static PowerSeries operator +(double constant, PowerSeries a) => a.Build((_, k) => a.Coefficients[k] + (k == 0 ? constant : 0));

    public static PowerSeries operator *(double factor, PowerSeries a) => a.Build((_, k) => factor * a.Coefficients[k]);

    /// <summary>The series of x itself about a point, with this many terms.</summary>
    public static PowerSeries About(double x, int terms) => new PowerSeries(new double[terms]).Build((_, k) => k == 0 ? x : k == 1 ? 1 : 0);

    /// <summary>The series of x^power about a point. A whole power stays exact at zero.</summary>
    public static double[] OfPower(double x, double power, int order)
    {
        var terms = new double[order + 1];
        double binomial = 1;
        for (int k = 0; k <= order && binomial != 0; k++)
        {
            terms[k] = binomial * Math.Pow(x, power - k);
            binomial *= (power - k) / (k + 1);
        }
        return terms;
    }

    public PowerSeries Squared() => Build((_, k) => Sum(0, k, j => coefficients[j] * coefficients[k - j]));

    public PowerSeries Pow(double power) => Build((y, k) => k == 0 ? Math.Pow(coefficients[0], power)
        : Sum(1, k, j => (power * j - (k - j)) * coefficients[j] * y[k - j]) / (k * coefficients[0]));

    public PowerSeries Exp() => Build((y, k) => k == 0 ? Math.Exp(coefficients[0]) : Sum(1, k, j => j * coefficients[j] * y[k - j]) / k);

    private static double Sum(int from, int to, Func<int, double> term)
    {
        double sum = 0;
        for (int j = from; j <= to; j++) sum += term(j);
        return sum;
    }

    // Each coefficient may use those before it.
    private PowerSeries Build(Func<double[], int, double> next)
    {
        var built = new double[coefficients.Length];
        for (int k = 0; k < built.Length; k++) built[k] = next(built, k);
        return new(built);
    }
}
