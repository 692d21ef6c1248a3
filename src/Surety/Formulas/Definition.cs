namespace Surety.Formulas;

/// <summary>What a name in a formula stands for.</summary>
internal abstract record Definition
{
    /// <summary>The names that this one is defined by.</summary>
    public virtual IEnumerable<string> Uses => [];

    internal sealed record Constant(double Value) : Definition;

    internal sealed record Input(int Index) : Definition;

    internal sealed record Named(Formula Formula) : Definition
    {
        public override IEnumerable<string> Uses => Formula.Names.Select(term => term.Name);
    }

    internal sealed record External(ExternalFunction Function, IEnumerable<string> Arguments) : Definition
    {
        public override IEnumerable<string> Uses => Arguments;
    }
}
