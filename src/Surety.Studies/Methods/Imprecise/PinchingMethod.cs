using Surety.Imprecise;
using Surety.Reliability;
using Surety.Reports;

namespace Surety.Studies;

internal sealed class PinchingMethod() : Method("pinching", "Pinching",
    "Each input is narrowed in turn, and the area between the result's bounds is measured again. "
        + "The share that goes shows where more data would pay; the shares need not add up to 100 %.")
{
    private static readonly Key<YamlScalar> s_of = ImpreciseKeys.Subject.Required("of", "the formula, gate or sequence whose width is shared out");

    private static readonly Key<PinchTarget> s_target = Shapes.Choice("pinch_to", ("curve", PinchTarget.Curve), ("value", PinchTarget.Value))
        .Default("pinch_to", "what each input is narrowed to: one curve (the default) or one value", PinchTarget.Curve);

    public override IReadOnlyList<Key> Keys => [s_of, s_target, .. ImpreciseKeys.Common, ImpreciseKeys.Hazard];

    public override string Question(Fields keys) => keys.Get(s_of).Text.Trim();

    public override void Check(Fields keys) =>
        ImpreciseKeys.Check(keys.Get(s_of), ImpreciseKeys.QuantityOf(keys, keys.Get(s_of)).Function, keys.Has(ImpreciseKeys.Hazard));

    public override Outcome Run(Fields keys, RunContext run)
    {
        Quantity quantity = ImpreciseKeys.ResultOf(keys, keys.Get(s_of));
        PinchingResult result = Pinching.Run(quantity, ImpreciseKeys.Options(keys, run, new PinchingOptions { PinchTo = keys.Get(s_target) }),
            run.Progress, run.CancellationToken);
        string Shown(string name) => ImpreciseKeys.Shown(keys.Scope, name);
        string[] names = [.. result.Pinched.Keys.OrderByDescending(name => result.Pinched[name])],
            events = [.. result.Shift.Keys.OrderByDescending(name => result.Shift[name].Rrw)];
        string known = keys.Get(s_target) == PinchTarget.Curve ? "one distribution" : "one value";
        return new(
            $"Knowing {Shown(names[0])} as {known} would remove {Prose.Percent(result.Pinched[names[0]])} of the width of the bounds"
                + (names.Length > 1 ? $"; next is {Shown(names[1])}, with {Prose.Percent(result.Pinched[names[1]])}." : "."),
            new()
            {
                ["area"] = result.Area,
                ["pinched"] = Figures.Of(names, Shown, name => result.Pinched[name]),
                ["reach"] = Figures.Of(names, Shown, name => result.Reach[name]),
                ["shift"] = Figures.Of(events, name => name,
                    name => new Figures { ["raw"] = result.Shift[name].Raw, ["rrw"] = result.Shift[name].Rrw }),
                ["estimated"] = result.IsEstimated,
                ["evaluations"] = result.Evaluations,
                ["how"] = result.How,
            })
        {
            How = result.How,
            Warnings = ImpreciseKeys.Warnings(keys, quantity.Function, result.Warnings),
            Summary = [.. result.Pinched.Take(6).Select(pair => ($"Pinching {Shown(pair.Key)}", Cell.Percent(pair.Value)))],
            Tables =
            [
                new("pinching", "Share of the width that each variable accounts for", ["Variable", "Pinched", "Reach"],
                    [.. names.Select(name => (Cell[])[Shown(name), Cell.Percent(result.Pinched[name]), Cell.Percent(result.Reach[name])])]),
                .. events.Length == 0 ? []
                    : (Table[])[new("shift", "How far the bounds move, in widths", ["Event", "If it occurs (RAW)", "If it cannot (RRW)"],
                    [.. events.Select(name => (Cell[])[name, Cell.Of(result.Shift[name].Raw, 3), Cell.Of(result.Shift[name].Rrw, 3)])]) { IsDetail =
                        true }],
            ],
            Plots = () => [new BarChart("pinching", "Width removed by pinching each variable",
                new("Share of the area between the bounds (%)"), [.. names.Take(12).Select(Shown)],
                [new("pinched", [.. names.Take(12).Select(name => 100 * result.Pinched[name])]),
                    new("reach", [.. names.Take(12).Select(name => 100 * result.Reach[name])])])],
        };
    }
}
