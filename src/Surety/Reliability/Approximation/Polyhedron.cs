using Surety.Numerics;

namespace Surety.Reliability;

/// <summary>The half-space Normal·u ≥ Offset, with a unit normal.</summary>
internal sealed record HalfSpace(double[] Normal, double Offset)
{
    public HalfSpace Complement => new(Normal.Times(-1), -Offset);
}

/// <summary>An intersection of half-spaces.</summary>
internal static class Polyhedron
{
    /// <summary>The point nearest to the origin, with each face's multiplier, by Hildreth's coordinate ascent on the dual.</summary>
    public static (double[] Point, double[] Multipliers) Nearest(IReadOnlyList<HalfSpace> faces)
    {
        double[] point = new double[faces[0].Normal.Length], multipliers = new double[faces.Count];
        for (int sweep = 0; sweep < 500; sweep++)
        {
            double largest = 0;
            for (int i = 0; i < faces.Count; i++)
            {
                double change = Math.Max(-multipliers[i], faces[i].Offset - faces[i].Normal.Dot(point));
                multipliers[i] += change;
                Block.AddScaled(point, faces[i].Normal, change);
                largest = Math.Max(largest, Math.Abs(change));
            }
            if (largest < 1e-9) break;
        }
        return (point, multipliers);
    }
}
