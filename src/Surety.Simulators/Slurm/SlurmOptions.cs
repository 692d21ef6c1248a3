using System.Text.RegularExpressions;

namespace Surety.Simulators;

/// <summary>What each task of a job array asks for. Whatever is null is left to the site's defaults.</summary>
public sealed partial record SlurmOptions
{
    /// <summary>The partition, or several joined by commas.</summary>
    public string? Partition { get; init => field = Checked(value, Word(), nameof(Partition), "a name without spaces"); }

    /// <summary>The account to charge.</summary>
    public string? Account { get; init => field = Checked(value, Word(), nameof(Account), "a name without spaces"); }

    /// <summary>The time limit as sbatch takes it: minutes, hours:minutes:seconds or days-hours. It must cover one run and 20 seconds.</summary>
    public string? Time { get; init => field = Checked(value, Duration(), nameof(Time), "minutes, hours:minutes:seconds or days-hours, such as 30, 2:00:00 or 1-12"); }

    /// <summary>The memory, in megabytes or with a unit K, M, G or T.</summary>
    public string? Memory { get; init => field = Checked(value, Size(), nameof(Memory), "a whole number with K, M, G or T, such as 4G"); }

    /// <summary>The processors of one run.</summary>
    public int? Cpus { get; init => field = value is { } cpus ? (int)Require.Positive(cpus) : null; }

    internal IEnumerable<string> Arguments =>
        ((string[])[$"--partition={Partition}", $"--account={Account}", $"--time={Time}", $"--mem={Memory}", $"--cpus-per-task={Cpus}"]).Where(argument => argument[^1] != '=');

    private static string? Checked(string? value, Regex form, string name, string rule) => value is null || form.IsMatch(value) ? value
        : throw new ArgumentException($"{Prose.SnakeCase(name)} must be {rule}, but is '{Prose.Excerpt(value)}'", name);

    [GeneratedRegex(@"^[\w.,@+-]+\z")]
    private static partial Regex Word();

    [GeneratedRegex(@"^([0-9]+-)?[0-9]+(:[0-9]+){0,2}\z")]
    private static partial Regex Duration();

    [GeneratedRegex(@"^[0-9]+([KMGT]B?)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex Size();
}
