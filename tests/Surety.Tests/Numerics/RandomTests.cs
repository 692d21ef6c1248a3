using Surety.Numerics;

namespace Surety.Tests.Numerics;

public class RandomTests
{
    [Fact]
    public void Pairs_of_random_numbers_pass_a_chi_square_test_within_and_across_streams()
    {
        int[] within = new int[100], across = new int[100];
        for (int block = 0; block < 100; block++)
        {
            RandomStream a = new(1, block), b = new(1, block + 1);
            for (int i = 0; i < 500; i++)
            {
                int first = a.NextIndex(10);
                within[10 * first + a.NextIndex(10)]++;
                across[10 * first + b.NextIndex(10)]++;
                b.NextUniform();
            }
        }

        // The 0.1 % and 99.9 % points of chi-square with 99 degrees of freedom.
        foreach (int[] counts in new[] { within, across }) Assert.InRange(counts.Sum(count => Math.Pow(count - 500, 2) / 500), 61.1, 148.2);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1024)]
    [InlineData(1025)]
    [InlineData(70_001)]
    public void A_computed_permutation_takes_every_value_once(int length)
    {
        var permutation = new Permutation(length, seed: 3);
        Assert.Equal(Enumerable.Range(0, length), Enumerable.Range(0, length).Select(i => (int)permutation[i]).Order());
    }

    [Theory]
    [InlineData(1500)]
    [InlineData(65_536)]
    public void Two_computed_permutations_pair_up_like_random_ones(int length)
    {
        // Over 40 pairs the chi-square values of a 10 by 10 table average 81, with a standard error of 2.
        double mean = Enumerable.Range(0, 40).Average(pair =>
        {
            Permutation a = new(length, 2 * pair), b = new(length, 2 * pair + 1);
            var counts = new int[100];
            for (int i = 0; i < length; i++) counts[a[i] * 10 / length * 10 + b[i] * 10 / length]++;
            return counts.Sum(count => Math.Pow(count - length / 100.0, 2) / (length / 100.0));
        });
        Near.Absolute(81, mean, 7);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e7)]
    public void Sketched_percentiles_match_those_of_the_sorted_values(double offset)
    {
        double[] values = [.. new RandomStream(1).NextPoint(100_001).Select(value => value + offset)];
        var sketch = new QuantileSketch(QuantileSketch.CentreFor(values.Take(1000)));
        sketch.Add(values);
        Array.Sort(values);
        foreach (int rank in new[] { 0, 10, 5000, 50_000, 95_000, 100_000 }) Near.Absolute(values[rank], sketch.Quantile(rank / 1e5), 1e-3);
    }
}
