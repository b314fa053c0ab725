#include <array>
#include <cmath>
#include <iomanip>

#include "tests/bench/report.hpp"

namespace jitsort::bench {
namespace {

constexpr double kLeft = 64;
constexpr double kRight = 750;
constexpr double kTop = 60;
constexpr double kBottom = 380;

// Okabe and Ito's colours, which colour-blind readers can tell apart. The other types follow one
// of these closely, and are in the tables.
constexpr std::array<std::pair<const char*, const char*>, 4> kLines{
    {{"u32", "#0072b2"}, {"u64", "#d55e00"}, {"f64", "#e69f00"}, {"kv64", "#009e73"}}};

}  // namespace

std::string ratio_chart(const Json& at_rest, const Json& just_written,
                        const std::string& subtitle) {
  Json rows = at_rest;
  for (Json row : just_written) {
    row["just_written"] = true;
    rows.push_back(row);
  }
  std::vector<Json> points;
  double largest_n = 4;
  double lowest = 0.5;
  double highest = 4;
  for (const Json& row : rows) {
    const auto is_drawn = [&](const auto& line) { return row["type"] == line.first; };
    if (row["keys"] != "random" || std::ranges::none_of(kLines, is_drawn)) continue;
    points.push_back(row);
    largest_n = std::max(largest_n, row["n"].get<double>());
    lowest = std::min(lowest, row["ratio"].get<double>());
    highest = std::max(highest, 1.05 * row["ratio"].get<double>());
  }
  const auto x_of = [&](double n) {
    return kLeft + (kRight - kLeft) * std::log(n / 2) / std::log(largest_n / 2);
  };
  const auto y_of = [&](double ratio) {
    return kBottom - (kBottom - kTop) * std::log(ratio / lowest) / std::log(highest / lowest);
  };

  std::ostringstream svg;
  const auto label = [&](double x, double y, const char* style, const auto& text) {
    svg << "<text x='" << x << "' y='" << y << "' " << style << '>' << text << "</text>\n";
  };
  svg << std::setprecision(4)
      << "<svg xmlns='http://www.w3.org/2000/svg' width='840' height='430' font-size='13' "
         "font-family='sans-serif'>\n<rect width='100%' height='100%' fill='white'/>\n";
  label(kLeft, 24, "font-size='16' font-weight='bold'",
        "jitsort against the fastest peer at each size, random keys");
  label(kLeft, 44, "fill='#555'",
        subtitle +
            (just_written.empty() ? "" : ". Solid: at rest. Dashed: just written, whole loop."));
  label((kLeft + kRight) / 2, 420, "text-anchor='middle'", "items in the array");
  label(-(kTop + kBottom) / 2, 20, "text-anchor='middle' transform='rotate(-90)'",
        "speed-up (times)");
  for (const double ratio : {0.25, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 12.0, 16.0}) {
    if (ratio < lowest || ratio > highest) continue;
    svg << "<path d='M" << kLeft << ' ' << y_of(ratio) << 'H' << kRight << "' stroke='"
        << (ratio == 1 ? "black" : "#ddd") << "'/>\n";
    label(kLeft - 8, y_of(ratio) + 4, "text-anchor='end'", ratio);
  }
  for (size_t n = 2; double(n) <= largest_n; n *= largest_n > 4096 ? 8 : 2) {
    svg << "<path d='M" << x_of(double(n)) << ' ' << kTop << 'V' << kBottom
        << "' stroke='#ddd'/>\n";
    label(x_of(double(n)), kBottom + 18, "text-anchor='middle'", n);
  }
  double legend_y = kTop;
  for (const auto& [type, colour] : kLines) {
    const auto is_on_line = [name = type](const Json& point) { return point["type"] == name; };
    if (std::ranges::none_of(points, is_on_line)) continue;
    legend_y += 20;
    svg << "<path stroke-width='1.8' stroke='" << colour << "' d='M" << kRight + 12 << ' '
        << legend_y - 4 << "h20'/>\n";
    for (const bool is_dashed : {false, true}) {
      svg << "<polyline fill='none' stroke-width='1.8' stroke='" << colour
          << (is_dashed ? "' stroke-dasharray='4 3" : "") << "' points='";
      for (const Json& point : points) {
        if (is_on_line(point) && point.contains("just_written") == is_dashed)
          svg << ' ' << x_of(point["n"]) << ',' << y_of(point["ratio"]);
      }
      svg << "'/>\n";
    }
    label(kRight + 38, legend_y, "", type);
  }
  svg << "</svg>\n";
  return svg.str();
}

}  // namespace jitsort::bench
