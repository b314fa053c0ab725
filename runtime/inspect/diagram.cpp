#include "runtime/inspect/diagram.hpp"

#include <algorithm>

#include "kernels/model/text.hpp"
#include "kernels/networks/construct.hpp"

namespace jitsort {
namespace {

struct Drawing {
  struct Bar {
    Comparator wires;
    size_t column;
  };
  std::vector<Bar> bars;
  size_t columns = 0;
  std::string caption;
};

// Comparators of a layer share a column unless they overlap; an empty column ends the layer.
Drawing lay_out(const Network& network) {
  Drawing drawing;
  std::vector<Layer> layers = layers_of(network);
  for (Layer& layer : layers) {
    std::ranges::sort(layer, {}, &Comparator::low);
    std::vector<unsigned> taken_to;
    for (const Comparator wires : layer) {
      const auto free =
          std::ranges::find_if(taken_to, [&](unsigned end) { return end < wires.low; });
      const size_t column = free - taken_to.begin();
      taken_to.resize(std::max(taken_to.size(), column + 1));
      taken_to[column] = wires.high;
      drawing.bars.push_back({wires, drawing.columns + column});
    }
    drawing.columns += taken_to.size() + 1;
  }
  drawing.caption = concat("wires: ", network.wires, ", comparators: ", network.comparators.size(),
                           ", layers: ", layers.size());
  return drawing;
}

}  // namespace

std::string text_diagram(const Network& network, std::string_view title) {
  const Drawing drawing = lay_out(network);
  std::vector<std::string> lines;
  for (size_t line = 0; line + 1 < 2 * size_t{network.wires}; ++line) {
    lines.emplace_back(2 * drawing.columns + 1, line % 2 == 0 ? '-' : ' ');
  }
  for (const auto [wires, column] : drawing.bars) {
    for (unsigned line = 2 * wires.low; line <= 2U * wires.high; ++line) {
      lines[line][2 * column + 2] = line == 2U * wires.low || line == 2U * wires.high ? 'o' : '|';
    }
  }
  std::string text = concat(title, '\n', drawing.caption, "\n\n");
  for (size_t line = 0; line < lines.size(); ++line) {
    const std::string label = line % 2 == 0 ? concat(line / 2) : "";
    std::string row = concat(std::string(4 - label.size(), ' '), label, ' ', lines[line]);
    row.erase(row.find_last_not_of(' ') + 1);
    text += row + '\n';
  }
  return text;
}

std::string svg_diagram(const Network& network, std::string_view title) {
  constexpr size_t kLeft = 44;
  constexpr size_t kTop = 60;
  constexpr size_t kColumnStep = 12;
  constexpr size_t kWireStep = 20;
  constexpr size_t kLetterWidth = 8;
  const Drawing drawing = lay_out(network);
  const size_t right = kLeft + (drawing.columns + 2) * kColumnStep;
  const size_t width =
      std::max(right, kLetterWidth * std::max(title.size(), drawing.caption.size())) + 20;
  const auto y_of = [](unsigned wire) { return kTop + wire * kWireStep; };

  std::string svg = concat(
      "<svg xmlns='http://www.w3.org/2000/svg' width='", width, "' height='", y_of(network.wires),
      "' font-family='monospace' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
      "<text x='10' y='20' font-weight='bold'>",
      title, "</text>\n<text x='10' y='38'>", drawing.caption, "</text>\n");
  for (unsigned wire = 0; wire < network.wires; ++wire) {
    svg += concat("<text x='", kLeft - 6, "' y='", y_of(wire) + 4, "' text-anchor='end'>", wire,
                  "</text><path d='M", kLeft, ' ', y_of(wire), 'H', right, "' stroke='gray'/>\n");
  }
  for (const auto [wires, column] : drawing.bars) {
    const size_t x = kLeft + (column + 2) * kColumnStep;
    svg += concat("<path d='M", x, ' ', y_of(wires.low), 'V', y_of(wires.high),
                  "' stroke='black' stroke-width='1.5'/>");
    for (const unsigned wire : {wires.low, wires.high}) {
      svg += concat("<circle cx='", x, "' cy='", y_of(wire), "' r='3'/>");
    }
    svg += '\n';
  }
  return svg + "</svg>\n";
}

}  // namespace jitsort
