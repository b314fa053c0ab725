#include "tests/bench/paper/plots.hpp"

#include <array>
#include <cmath>
#include <iomanip>
#include <sstream>

namespace jitsort::bench {
namespace {

constexpr double kWidth = 860;

// Okabe and Ito's colours. The first four are by Kind.
constexpr std::array kColours{"#0072b2", "#d55e00", "#777777", "#009e73",
                              "#cc79a7", "#e69f00", "#56b4e9"};

class Canvas {
 public:
  Canvas(const std::string& title, double height) {
    svg_ << std::fixed << std::setprecision(1) << "<svg role='img' viewBox='0 0 " << kWidth << ' '
         << height << "' font-size='12'>\n";
    text(0, 16, title, "font-size='14' font-weight='bold'");
  }

  void text(double x, double y, const std::string& words, const std::string& style = "") {
    svg_ << "<text x='" << x << "' y='" << y << "' " << style << '>' << words << "</text>\n";
  }
  void line(double x, double y, double to_x, double to_y, const char* colour, int width = 1) {
    svg_ << "<path d='M" << x << ' ' << y << 'L' << to_x << ' ' << to_y << "' stroke='" << colour
         << "' stroke-width='" << width << "'/>\n";
  }
  void dot(double x, double y, const char* colour, double radius) {
    svg_ << "<circle cx='" << x << "' cy='" << y << "' r='" << radius << "' fill='" << colour
         << "'/>\n";
  }
  std::string finish() { return svg_.str() + "</svg>\n"; }

 private:
  std::ostringstream svg_;
};

// Round ticks that cover a range of costs, in a unit that keeps them short.
struct Axis {
  Axis(double low, double high, const std::string& unit) : label(unit) {
    const double rough = std::max(high - low, 1e-3) / 7;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
    first = std::floor(low / step) * step;
    steps = std::max(1, static_cast<int>(std::ceil((high - first) / step)));
    const int thousands = high >= 2e6 ? 2 : high >= 2e4 ? 1 : 0;
    scale = std::pow(1000, thousands);
    if (thousands != 0)
      label = unit == "ns" ? std::array{"µs", "ms"}[thousands - 1]
                           : std::array{"thousand ", "million "}[thousands - 1] + unit;
    label += " per sort";
  }

  [[nodiscard]] double share(double value) const { return (value - first) / (step * steps); }
  [[nodiscard]] std::string tick(int i) const {
    return fixed((first + i * step) / scale,
                 std::max(0, static_cast<int>(std::ceil(-std::log10(step / scale) - 1e-9))));
  }

  std::string label;
  double step;
  double first;
  int steps;
  double scale;
};

struct Box {
  explicit Box(const std::vector<double>& samples)
      : lower(Series::quantile(samples, 0.25)),
        middle(Series::quantile(samples, 0.5)),
        upper(Series::quantile(samples, 0.75)),
        least(lower),
        most(upper) {
    const double reach = 1.5 * (upper - lower);
    for (const double sample : samples) {
      if (sample < lower - reach || sample > upper + reach) {
        outliers.push_back(sample);
      } else {
        least = std::min(least, sample);
        most = std::max(most, sample);
      }
    }
  }

  double lower, middle, upper, least, most;
  std::vector<double> outliers;
};

}  // namespace

std::string fixed(double value, int decimals) {
  std::ostringstream text;
  text << std::fixed << std::setprecision(decimals) << value;
  return text.str();
}

std::string box_plot(const std::string& title, std::vector<Series> series, size_t n,
                     const std::string& unit) {
  constexpr double kLeft = 200;
  constexpr double kRight = kWidth - 30;
  constexpr double kTop = 54;
  constexpr double kRow = 16;
  std::ranges::sort(series, {}, [&](const Series& one) { return one.median(n); });
  std::vector<Box> boxes;
  boxes.reserve(series.size());
  for (const Series& one : series) boxes.emplace_back(one.samples.at(n));
  const Axis axis(std::ranges::min(boxes, {}, &Box::least).least,
                  std::ranges::max(boxes, {}, &Box::most).most, unit);
  const auto x_of = [&](double value) { return kLeft + (kRight - kLeft) * axis.share(value); };
  const double bottom = kTop + kRow * static_cast<double>(series.size());

  Canvas canvas(title, bottom + 44);
  constexpr std::array kKindNames{"with networks", "with insertion sort", "reference",
                                  "tuned, vectors allowed"};
  for (size_t kind = 0; kind < kKindNames.size(); ++kind) {
    if (std::ranges::count(series, Kind(kind), &Series::kind) == 0) continue;
    const double x = kLeft + 155 * static_cast<double>(kind);
    canvas.line(x, 36, x + 14, 36, kColours[kind], 10);
    canvas.text(x + 19, 40, kKindNames[kind]);
  }
  for (int i = 0; i <= axis.steps; ++i) {
    const double x = kLeft + (kRight - kLeft) * i / axis.steps;
    canvas.line(x, kTop, x, bottom, "#ddd");
    canvas.text(x, bottom + 16, axis.tick(i), "text-anchor='middle'");
  }
  size_t off_scale = 0;
  for (size_t i = 0; i < series.size(); ++i) {
    const Box& box = boxes[i];
    const char* const colour = kColours[static_cast<size_t>(series[i].kind)];
    const double y = kTop + kRow * (static_cast<double>(i) + 0.5);
    canvas.text(kLeft - 8, y + 4, series[i].name,
                std::string("text-anchor='end' fill='") + colour + '\'');
    canvas.line(x_of(box.least), y, x_of(box.most), y, colour);
    canvas.line(x_of(box.lower), y, x_of(box.upper), y, colour, 10);
    canvas.line(x_of(box.middle), y - 6, x_of(box.middle), y + 6, "black");
    for (const double outlier : box.outliers) {
      const bool fits = axis.share(outlier) >= 0 && axis.share(outlier) <= 1;
      fits ? canvas.dot(x_of(outlier), y, colour, 1.3) : void(++off_scale);
    }
  }
  canvas.text(
      (kLeft + kRight) / 2, bottom + 36,
      axis.label +
          (off_scale == 0 ? "" : " (" + std::to_string(off_scale) + " outliers are off the scale)"),
      "text-anchor='middle'");
  return canvas.finish();
}

std::string line_plot(const std::string& title, const std::vector<Series>& series,
                      const std::string& unit) {
  constexpr double kLeft = 64;
  constexpr double kRight = kWidth - 170;
  constexpr double kTop = 36;
  constexpr double kBottom = 320;
  const size_t first = series[0].samples.begin()->first;
  const size_t last = series[0].samples.rbegin()->first;
  double highest = 0;
  for (const Series& one : series) {
    for (size_t n = first; n <= last; ++n) highest = std::max(highest, one.median(n));
  }
  const Axis axis(0, highest, unit);
  const auto x_of = [&](size_t n) {
    return kLeft + (kRight - kLeft) * double(n - first) / double(last - first);
  };
  const auto y_of = [&](double value) { return kBottom - (kBottom - kTop) * axis.share(value); };

  Canvas canvas(title, kBottom + 44);
  for (int i = 0; i <= axis.steps; ++i) {
    const double y = y_of(i * axis.step);
    canvas.line(kLeft, y, kRight, y, "#ddd");
    canvas.text(kLeft - 8, y + 4, axis.tick(i), "text-anchor='end'");
  }
  for (size_t n = first; n <= last; ++n)
    canvas.text(x_of(n), kBottom + 18, std::to_string(n), "text-anchor='middle'");
  canvas.text((kLeft + kRight) / 2, kBottom + 38, "items in the array", "text-anchor='middle'");
  canvas.text(-(kTop + kBottom) / 2, 14, axis.label + ", median",
              "text-anchor='middle' transform='rotate(-90)'");
  for (size_t i = 0; i < series.size(); ++i) {
    const char* const colour = kColours.at(i);
    for (size_t n = first; n <= last; ++n) {
      canvas.dot(x_of(n), y_of(series[i].median(n)), colour, 2.5);
      if (n != last)
        canvas.line(x_of(n), y_of(series[i].median(n)), x_of(n + 1), y_of(series[i].median(n + 1)),
                    colour, 2);
    }
    const double y = kTop + 20 * static_cast<double>(i + 1);
    canvas.line(kRight + 16, y - 4, kRight + 36, y - 4, colour, 3);
    canvas.text(kRight + 42, y, series[i].name);
  }
  return canvas.finish();
}

}  // namespace jitsort::bench
