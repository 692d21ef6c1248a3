namespace Surety.Reports;

/// <summary>One analysis, described so that a writer needs to know nothing of its method.</summary>
internal sealed record Section
{
    public required string Name { get; init; }

    /// <summary>The method's key in a study.</summary>
    public required string Method { get; init; }

    public required string MethodTitle { get; init; }

    /// <summary>Two lines on the method and its limits.</summary>
    public required string About { get; init; }

    /// <summary>What was asked, such as the failure condition. Sections with the same question are compared.</summary>
    public string? Question { get; init; }

    /// <summary>The answer in a plain sentence.</summary>
    public string? Answer { get; init; }

    /// <summary>Why there is no answer, or only part of one.</summary>
    public string? Error { get; init; }

    /// <summary>What the method did in this case.</summary>
    public string? How { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Figures Figures { get; init; } = [];

    /// <summary>The few figures that stand for the analysis in a comparison.</summary>
    public IReadOnlyList<(string Column, Cell Cell)> Summary { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];

    public IEnumerable<Table> ShownTables => Tables.Where(table => !table.IsFileOnly);

    /// <summary>Drawn only when a report or plot files are wanted.</summary>
    public Func<IEnumerable<Plot>> Plots { get; init; } = () => [];
}

/// <summary>A table of inputs, with a small sketch for those rows that have one.</summary>
internal sealed record InputTable(Table Table, IReadOnlyList<Sparkline?>? Sketches = null);

/// <summary>A file that the results depend on.</summary>
internal sealed record SourceFile(string Name, string Sha256, string? Note = null);

/// <summary>Everything that a run has to tell.</summary>
internal sealed record Report(string Title, long Seed, IReadOnlyList<Section> Sections)
{
    private List<(Section Section, List<Plot> Plots)>? _plots;

    public static string Version => typeof(Report).Assembly.GetName().Version!.ToString(3);

    public string? Description { get; init; }

    public Func<IEnumerable<InputTable>> Inputs { get; init; } = () => [];

    /// <summary>The command that repeats the run.</summary>
    public string Command { get; init; } = "";

    public string StudyText { get; init; } = "";

    public Func<IEnumerable<SourceFile>> Files { get; init; } = () => [];

    /// <summary>Each section's plots. One that shows the question and not the method appears only the first time.</summary>
    public IReadOnlyList<(Section Section, List<Plot> Plots)> Plots()
    {
        var shown = new HashSet<(string?, string)>();
        return _plots ??= [.. Sections.Select(section => (section, section.Plots().Where(plot => !plot.ShowsQuestion || shown.Add((section.Question, plot.Name))).ToList()))];
    }

    /// <summary>A table for each question that several analyses answer.</summary>
    public IEnumerable<Table> Comparisons() => Sections
        .Where(section => section.Question is not null && section.Summary.Count > 0)
        .GroupBy(section => (Question: string.Concat(section.Question!.Where(c => c != ' ')), section.Summary[0].Column))
        .Where(group => group.Count() > 1)
        .Select(group =>
        {
            string[] columns = [.. group.OrderByDescending(section => section.Summary.Count).SelectMany(section => section.Summary).Select(figure => figure.Column).Distinct()];
            return new Table("comparison", $"Methods compared: {Prose.Excerpt(group.First().Question!, 100)}", ["Analysis", "Method", .. columns, "Warnings"],
            [
                .. group.Select(section => (Cell[])
                [
                    section.Name, section.Method,
                    .. columns.Select(column => section.Summary.FirstOrDefault(figure => figure.Column == column).Cell ?? Cell.Blank),
                    section.Warnings.Count == 0 ? Cell.Blank : Cell.Count(section.Warnings.Count),
                ]),
            ]).WithoutBlankColumns();
        });
}
