using Microsoft.Playwright;

namespace Surety.ReportTests;

public class BrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    // Lists what sticks out of the page, and the plots that are empty, clipped by another plot's outline, or have text outside their frame or over other text.
    private const string LayoutFaults = """
        print => {
          const faults = [];
          if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
          if (print) for (const table of document.querySelectorAll('table'))
            if (table.getBoundingClientRect().right > innerWidth + 1) faults.push('a table is wider than the paper: ' + table.innerText.slice(0, 60));
          for (const svg of document.querySelectorAll('svg')) {
            const frame = svg.getBoundingClientRect(), name = svg.querySelector('title').textContent;
            if (frame.width < 100 || frame.height < 20 || !svg.querySelector('polyline, polygon, path, ellipse, rect + rect')) faults.push('empty: ' + name);
            if (/NaN|Infinity/.test(svg.innerHTML)) faults.push('not a number: ' + name);
            for (const clipped of svg.querySelectorAll('[clip-path]'))
              if (!svg.contains(document.getElementById(clipped.getAttribute('clip-path').slice(5, -1)))) faults.push('foreign clip: ' + name);
            for (const text of svg.querySelectorAll('text')) {
              const box = text.getBoundingClientRect();
              if (box.width > 0 && (box.left < frame.left - 2 || box.right > frame.right + 2 || box.top < frame.top - 3 || box.bottom > frame.bottom + 3))
                faults.push(`'${text.textContent}' sticks out of: ${name}`);
            }
            const labels = [...svg.querySelectorAll('text')].map(text => [text.textContent, text.getBoundingClientRect()]);
            labels.forEach(([first, a], i) => labels.slice(0, i).forEach(([second, b]) => {
              if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4)
                faults.push(`'${first}' overlaps '${second}' in: ${name}`);
            }));
          }
          return faults;
        }
        """;

    public static TheoryData<string> Examples => [.. Repository.Examples];

    [Theory, MemberData(nameof(Examples))]
    public async Task An_example_report_has_its_plots_fits_desk_phone_and_paper_and_fetches_nothing(string name)
    {
        using var workspace = new Workspace();
        Assert.Equal(0, workspace.RunExample(name, "--report", workspace.PathOf("report.html")).Exit);
        var complaints = new List<string>();
        IPage page = await chromium.Open(workspace.PathOf("report.html"), complaints);

        Assert.NotEqual(0, await page.Locator("figure svg").CountAsync());
        Assert.NotEqual(0, await page.Locator(".answers .answer").CountAsync());
        Assert.Equal(0, await page.Locator("script").CountAsync());
        await AssertLayout(page);
        Assert.Empty(complaints);
        await page.CloseAsync();
    }

    [Fact]
    public async Task Markup_in_a_study_stays_text_and_long_Chinese_names_stay_inside_their_plots()
    {
        const string Markup = "<img src=x onerror=alert(1)></title></svg></pre><script>alert(1)</script>";
        using var workspace = new Workspace();
        CliRun run = workspace.Run($$"""
            title: "{{Markup}}"
            variables:
              北港溪下游左岸堤防頂部的設計高程: {distribution: normal, mean: 5, sd: 1, unit: "{{Markup}}", description: "{{Markup}}"}
              重現期一百年的洪水位: {distribution: gumbel, mean: 3, sd: 1, unit: 公尺}
            analyses:
              "{{Markup}}": {method: form, failure: 北港溪下游左岸堤防頂部的設計高程 < 重現期一百年的洪水位}
            """, "--report", workspace.PathOf("report.html"));
        Assert.Equal(0, run.Exit);
        var complaints = new List<string>();
        IPage page = await chromium.Open(workspace.PathOf("report.html"), complaints);

        Assert.Equal(Markup, await page.TitleAsync());
        Assert.Equal(Markup, await page.Locator("h1").InnerTextAsync());
        Assert.Equal(0, await page.Locator("img, script").CountAsync());
        await AssertLayout(page);
        Assert.Empty(complaints);
    }

    private static async Task AssertLayout(IPage page)
    {
        // A4 less its margins is 180 mm, or 680 CSS pixels.
        foreach (var (width, media) in new[] { (1280, Media.Screen), (360, Media.Screen), (680, Media.Print) })
        {
            await page.EmulateMediaAsync(new() { Media = media });
            await page.SetViewportSizeAsync(width, 800);
            string[] faults = await page.EvaluateAsync<string[]>(LayoutFaults, media == Media.Print);
            Assert.True(faults.Length == 0, $"at {width} px: {string.Join("; ", faults)}");
        }
    }
}
