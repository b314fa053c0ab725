#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_set>
#include <utility>

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/pattern.hpp"
#include "kernels/export/c_templates.hpp"
#include "kernels/export/files.hpp"
#include "kernels/select/rows.hpp"
#include "kernels/sort/quicksort/partition.hpp"

namespace jitsort {
namespace {

// The templates declare these again in C, as far as generated code reads them.
static_assert(offsetof(Kernel, parts) == 8 && offsetof(PartitionJob, aside_vectors) == 32 &&
              offsetof(RowsJob, is_packed) == 24 && offsetof(RowSelectJob, out) == 16);

using Blanks = std::map<std::string_view, std::string>;

// Replaces each @BLANK@.
std::string fill_in(std::string_view pattern, const Blanks& blanks) {
  std::string text;
  while (!pattern.empty()) {
    text += take_until(pattern, '@');
    if (!pattern.empty()) text += blanks.at(take_until(pattern, '@'));
  }
  return text;
}

std::string c_hex(uint64_t number) {
  std::array<char, 16> digits{};
  char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), number, 16).ptr;
  return concat("0x", std::string(digits.data(), end), 'u');
}

std::string unsigned_type(unsigned bytes) { return concat("uint", 8 * bytes, "_t"); }

// C has no 16-bit float, so those are passed as their bits.
std::string key_type(const ItemLayout& type) {
  if (type.kind == KeyKind::signed_integer) return unsigned_type(type.key_bytes).substr(1);
  if (type.kind == KeyKind::unsigned_integer || type.key_bytes == 2)
    return unsigned_type(type.key_bytes);
  return type.key_bytes == 4 ? "float" : "double";
}

std::string id_of(Item item, Direction direction) {
  return concat(layout_of(item).name, '_', kDirections[static_cast<size_t>(direction)].name);
}

Blanks blanks_of(const ExportPlan& plan, const ExportedSorter& sorter) {
  const ItemLayout& type = layout_of(sorter.item);
  const OrdinalMap map(sorter.item, sorter.direction);
  const bool is_float = type.kind == KeyKind::floating;
  const bool descends = sorter.direction == Direction::descending;
  const unsigned other_words = type.bytes / type.key_bytes - 1;
  return {{"NAME", plan.name},
          {"ID", id_of(sorter.item, sorter.direction)},
          {"SUFFIX", concat(type.name, descends ? "_descending" : "")},
          {"TYPE", type.is_pair() ? concat(plan.name, '_', type.name) : key_type(type)},
          {"KEY_TYPE", key_type(type)},
          {"VALUE_TYPE", unsigned_type(type.bytes / 2)},
          {"BITS", unsigned_type(type.key_bytes)},
          {"REST", other_words == 0 ? "" : concat(", rest[", other_words, ']')},
          {"FLIP", c_hex(map.flip)},
          {"BIAS", c_hex(map.bias)},
          {"SIGN", c_hex(is_float ? sign_bit(type.key_bytes) : 0)},
          {"MAGNITUDE", c_hex(is_float ? sign_bit(type.key_bytes) - 1 : 0)}};
}

// Writes the C objects that describe kernels, each once, and after those that it refers to.
class TableWriter {
 public:
  explicit TableWriter(const ExportPlan& plan) : plan_(plan) {}

  // Returns the name of a struct level.
  std::string add_level(const ExportedSorter& sorter, const ExportedLevel& level) {
    std::string name =
        concat(id_of(sorter.item, sorter.direction), '_', traits_of(level.level).name);
    std::string fields;
    if (!level.by_size.empty()) {
      std::string entries;
      for (const auto& [n, kernel] : level.by_size)
        entries += concat("    [", n, "] = &", add_kernel(kernel), ",\n");
      text += concat("static const struct kernel* const sizes_", name, "[] = {\n", entries, "};\n");
      fields += concat("    .by_size = sizes_", name, ",\n");
    }
    fields += concat(
        "    .size_count = ", level.by_size.empty() ? 0 : level.by_size.rbegin()->first + 1, ",\n");
    if (level.partition) {
      const unsigned vector_items = bind_kernel(*level.partition).lanes / words_of(sorter.item);
      fields += concat(
          "    .partition = ", declared(*level.partition), ",\n    .vector_items = ", vector_items,
          ",\n    .block_items = ", vector_items * level.partition->as<Partition>().unroll, ",\n");
    }
    fields += add_lane_kernels("rows", name, level.for_rows);
    fields += add_lane_kernels("selections", name, level.for_selections);
    text += concat("static const struct level ", name, " = {\n", fields, "};\n\n");
    return name;
  }

  std::string text;

 private:
  std::string declared(const KernelSpec& kernel) {
    std::string symbol = plan_.symbol_of(kernel);
    if (declared_.insert(symbol).second) text += concat("KERNEL(", symbol, ");\n");
    return symbol;
  }

  std::string add_kernel(const KernelSpec& kernel) {
    const bool stands_in = !is_generated(kernel);
    const std::string symbol =
        stands_in ? "stand_in_" + id_of(kernel.item, kernel.direction) : declared(kernel);
    std::string name = symbol + "_kernel";
    if (!declared_.insert(name).second) return name;
    std::string parts;
    for (const std::optional<KernelSpec>& part : stands_in ? Parts{} : parts_of(kernel))
      parts += concat(parts.empty() ? "" : ", ", part ? '&' + add_kernel(*part) : "NULL");
    if (!parts.empty())
      text += concat("static const struct kernel* const ", symbol, "_parts[] = {", parts, "};\n");
    text += concat("static const struct kernel ", name, " = {", symbol, ", ",
                   parts.empty() ? "NULL" : symbol + "_parts", "};\n");
    return name;
  }

  // Returns the field of a struct level.
  std::string add_lane_kernels(std::string_view field, const std::string& level,
                               const std::vector<KernelSpec>& kernels) {
    if (kernels.empty()) return "";
    std::string entries;
    for (const KernelSpec& kernel : kernels) {
      entries += concat("    {", declared(kernel), ", ", kernel.sizes.min, ", ", kernel.ranks.first,
                        ", ", kernel.ranks.count, ", ", bind_kernel(kernel).lanes, "},\n");
    }
    text += concat("static const struct lane_kernel ", field, '_', level, "[] = {\n", entries,
                   "    {NULL, 0, 0, 0, 0},\n};\n");
    return concat("    .", field, " = ", field, '_', level, ",\n");
  }

  const ExportPlan& plan_;
  std::unordered_set<std::string> declared_;
};

}  // namespace

std::string header_text(const ExportPlan& plan) {
  std::string declarations;
  for (std::optional<Item> previous; const ExportedSorter& sorter : plan.sorters) {
    const Blanks blanks = blanks_of(plan, sorter);
    if (is_pair(sorter.item) && previous != sorter.item)
      declarations += fill_in(c_template::kPair, blanks);
    declarations += fill_in(c_template::kDeclarations, blanks);
    previous = sorter.item;
  }
  return fill_in(c_template::kHeader, {{"NAME", plan.name}, {"DECLARATIONS", declarations}});
}

std::string c_text(const ExportPlan& plan) {
  const backend::SourceTarget target = backend::source_target();
  std::string text = fill_in(c_template::kCommon, {{"NAME", plan.name},
                                                   {"CONDITION", std::string(target.condition)},
                                                   {"MOST_LANES", concat(kMaxLanes)},
                                                   {"ASIDE_BYTES", concat(kPartitionAsideBytes)}});
  for (TableWriter tables(plan); const ExportedSorter& sorter : plan.sorters) {
    Blanks blanks = blanks_of(plan, sorter);
    std::string& choice = blanks["CHOICE"];
    for (const ExportedLevel& level : sorter.levels) {
      const std::string_view test = target.test_for(level.level);
      choice += concat(choice.empty() ? "  " : "  else ",
                       test.empty() ? "" : concat("if (", test, ")\n    "), "level = &",
                       tables.add_level(sorter, level), ";\n");
    }
    blanks["TABLES"] = std::exchange(tables.text, "");
    text += fill_in(c_template::kQuicksort, blanks) + fill_in(c_template::kFunctions, blanks);
  }
  return text;
}

}  // namespace jitsort
