using System.Globalization;

namespace Completion.Engine.Reporting;

/// <summary>Draws a curve as a self-contained SVG.</summary>
internal static class Chart
{
    private const int Width = 520, Height = 260, Left = 70, Right = Width - 24, Top = 28, Bottom = Height - 42, MostPoints = 1000;

    /// <summary>With <paramref name="names"/>, X counts through them, and the points are not joined.</summary>
    public static Html Svg(Curve curve, IReadOnlyList<string>? names = null)
    {
        var points = curve.Points.Where(point => CanShow(point.X, curve.LogX) && CanShow(point.Y, curve.LogY)).ToList();
        if (points.Count == 0)
        {
            return Html.None;
        }

        var across = new Scale(names is null ? points.Select(point => point.X) : [-0.5, names.Count - 0.5], curve.LogX, Left, Right);
        var up = new Scale(points.Select(point => point.Y), curve.LogY, Bottom, Top);
        var labels = names?.Select((name, i) => (At: (double)i, Text: name))
            ?? across.Ticks().Select(tick => (At: tick, Text: Number(tick)));
        int stride = points.Count / MostPoints + 1;
        var drawn = points.Where((_, i) => i % stride == 0 || i == points.Count - 1)
            .Select(point => (X: across.At(point.X), Y: up.At(point.Y))).ToList();
        return Html.Of($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}" role="img"
              aria-label="{curve.YLabel} against {curve.XLabel}" font-family="sans-serif" font-size="11" fill="#777">
            {Html.Each(up.Ticks(), tick => Html.Of($"""
                <path d="M{Left} {up.At(tick):0.#}H{Right}" stroke="#8884"/>
                <text x="{Left - 6}" y="{up.At(tick) + 4:0.#}" text-anchor="end">{Number(tick)}</text>
                """))}
            {Html.Each(labels, label => Html.Of($"""<text x="{across.At(label.At):0.#}" y="{Bottom + 16}" text-anchor="middle">{label.Text}</text>"""))}
            <text x="{Left}" y="14" font-size="13">{curve.YLabel}</text>
            <text x="{(Left + Right) / 2}" y="{Height - 6}" font-size="13" text-anchor="middle">{curve.XLabel}</text>
            <polyline fill="none" stroke="#2f7de1" stroke-width="2" points="{Html.Each(names is null ? drawn : [], point => Html.Of($"{point.X:0.#},{point.Y:0.#}"))}"/>
            {Html.Each(drawn.Count <= 40 || names is not null ? drawn : [], point => Html.Of($"""<circle cx="{point.X:0.#}" cy="{point.Y:0.#}" r="3" fill="#2f7de1"/>"""))}
            </svg>
            """);
    }

    /// <summary>A number for people to read.</summary>
    public static string Number(double value, int digits = 6) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e9 ? "0" : $"g{digits}", CultureInfo.InvariantCulture);

    private static bool CanShow(double value, bool isLog) => double.IsFinite(value) && (!isLog || value > 0);

    private sealed class Scale
    {
        private readonly double low, high, from, to;
        private readonly bool isLog;

        public Scale(IEnumerable<double> values, bool isLog, double from, double to)
        {
            (this.isLog, this.from, this.to) = (isLog, from, to);
            (low, high) = (Warp(values.Min()), Warp(values.Max()));
            (low, high) = high - low > 1e-9 * Math.Abs(high) ? (low, high)
                : (low - 1 - Math.Abs(low) / 100, high + 1 + Math.Abs(high) / 100);
        }

        public double At(double value) => from + (to - from) * (Warp(value) - low) / (high - low);

        /// <summary>About five round values: powers of ten on a wide logarithmic scale, else multiples of 1, 2 or 5.</summary>
        public IEnumerable<double> Ticks()
        {
            if (isLog && high - low is >= 0.8 and < 2)
            {
                return Enumerable.Range(0, 9).Select(i => Math.Pow(10, Math.Floor(low) + i / 3) * (i % 3 == 2 ? 5 : 1 + i % 3))
                    .Where(tick => Warp(tick) >= low && Warp(tick) <= high);
            }

            bool byDecades = isLog && high - low >= 2;
            var (first, last) = isLog && !byDecades ? (Math.Pow(10, low), Math.Pow(10, high)) : (low, high);
            double rough = (last - first) / 5, power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            double step = byDecades ? Math.Ceiling(rough) : power * (rough / power) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 };
            return Enumerable.Range(0, 12).Select(i => (Math.Ceiling(first / step) + i) * step + 0.0)
                .TakeWhile(tick => tick <= last + step / 1000).Select(tick => byDecades ? Math.Pow(10, tick) : tick);
        }

        private double Warp(double value) => isLog ? Math.Log10(value) : value;
    }
}
