#include "kernels/export/request.hpp"

#include <algorithm>
#include <set>

#include "kernels/batch/batch.hpp"
#include "kernels/codegen/backend.hpp"
#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

template <class Visit>
void for_each_listed(std::string_view list, Visit visit) {
  while (!list.empty()) {
    if (const std::string_view entry = trim(take_until(list, ',')); !entry.empty()) visit(entry);
  }
}

// "7" or "7-12".
SizeRange parse_span(std::string_view text, size_t most, std::string_view what) {
  const std::string expected = concat(what, " from 0 to ", most);
  const size_t dash = text.find('-', 1);
  const auto first = parse_number<size_t>(trim(text.substr(0, dash)), expected);
  const size_t last = dash == std::string_view::npos
                          ? first
                          : parse_number<size_t>(trim(text.substr(dash + 1)), expected);
  if (last > most) throw BadArgument(concat("expected ", expected, ", found ", quote(text)));
  if (first > last) throw BadArgument(concat("the range ", quote(text), " runs backwards"));
  return {first, last};
}

}  // namespace

std::string parse_export_name(std::string_view name) {
  constexpr size_t kLongestName = 64;
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  const auto fits = [&](char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; };
  if (name.empty() || name.size() > kLongestName || !is_letter(name[0]) ||
      !std::ranges::all_of(name, fits)) {
    throw BadArgument(concat("the name ", quote(name), " must start with a letter, and have up to ",
                             kLongestName, " letters, digits and underscores"));
  }
  return std::string(name);
}

std::vector<Isa> parse_levels(std::string_view list) {
  const Isa highest = backend::highest_isa();
  if (!generates_code(highest)) throw Unsupported("exporting needs a build with asmjit");
  std::set<Isa> wanted;
  for_each_listed(list, [&](std::string_view name) {
    const Isa level = find_name(kIsas, name, "level").id;
    if (!includes(highest, level))
      throw Unsupported(concat("the level ", quote(name), " is of another architecture"));
    wanted.insert(level);
  });
  std::vector<Isa> levels;
  for (Isa level = highest; generates_code(level); level = traits_of(level).below) {
    if (!wanted.empty() && !wanted.contains(level)) continue;
    levels.push_back(level);
    if (backend::source_target().test_for(level).empty()) break;
  }
  return levels;
}

std::vector<size_t> parse_sizes(std::string_view list, size_t most, std::string_view what) {
  std::set<size_t> sizes;
  for_each_listed(list, [&](std::string_view entry) {
    const SizeRange span = parse_span(entry, most, what);
    for (size_t n = std::max<size_t>(span.min, 2); n <= span.max; ++n) sizes.insert(n);
  });
  return {sizes.begin(), sizes.end()};
}

std::vector<SelectShape> parse_selections(std::string_view list) {
  constexpr size_t kMostSelections = 512;
  std::vector<SelectShape> shapes;
  for_each_listed(list, [&](const std::string_view entry) {
    std::string_view rest = entry;
    const std::string_view length = trim(take_until(rest, ':'));
    const auto columns = parse_number<size_t>(length, "a row length");
    if (trim(rest).empty() || columns < 2 || columns > kMaxLaneItems) {
      throw BadArgument(concat("expected a row length from 2 to ", kMaxLaneItems,
                               " and its ranks, as in 9:4 or 16:0-3, found ", quote(entry)));
    }
    const SizeRange ranks = parse_span(trim(rest), columns - 1, "a rank");
    const SelectShape shape{columns, {ranks.min, ranks.max - ranks.min + 1}};
    if (std::ranges::count(shapes, shape) == 0) shapes.push_back(shape);
    if (shapes.size() > kMostSelections)
      throw BadArgument(concat("at most ", kMostSelections, " selections can be exported"));
  });
  return shapes;
}

}  // namespace jitsort
