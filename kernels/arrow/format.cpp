#include "kernels/arrow/format.hpp"

#include "kernels/model/text.hpp"

namespace jitsort::arrow {
namespace {

using table::Layout;

// Dates, times, timestamps, durations and intervals of months are integers.
constexpr std::pair<std::string_view, Item> kNumberPrefixes[]{
    {"c", Item::i8},    {"C", Item::u8},    {"s", Item::i16},   {"S", Item::u16},
    {"i", Item::i32},   {"I", Item::u32},   {"l", Item::i64},   {"L", Item::u64},
    {"e", Item::f16},   {"f", Item::f32},   {"g", Item::f64},   {"tdD", Item::i32},
    {"tdm", Item::i64}, {"tts", Item::i32}, {"ttm", Item::i32}, {"ttu", Item::i64},
    {"ttn", Item::i64}, {"ts", Item::i64},  {"tD", Item::i64},  {"tiM", Item::i32}};

std::optional<size_t> size_in(std::string_view digits) {
  uint32_t size = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), size);
  if (error != std::errc{} || end != digits.data() + digits.size()) return std::nullopt;
  return size;
}

// "precision,scale" or "precision,scale,bits".
std::optional<Format> parse_decimal(std::string_view parameters) {
  take_until(parameters, ',');
  take_until(parameters, ',');
  const size_t bits = parameters.empty() ? 128 : size_in(parameters).value_or(0);
  if (bits != 32 && bits != 64 && bits != 128 && bits != 256) return std::nullopt;
  return Format{Layout::numbers, bits == 32 ? Item::i32 : Item::i64, bits / 8};
}

}  // namespace

std::optional<Format> parse_format(std::string_view format) {
  if (format == "b") return Format{Layout::bits};
  if (format == "u" || format == "z") return Format{Layout::strings, Item::i32, 4};
  if (format == "U" || format == "Z") return Format{Layout::strings, Item::i64, 8};
  if (format == "vu" || format == "vz") return Format{Layout::views, Item::u8, sizeof(table::View)};
  if (format.starts_with("d:")) return parse_decimal(format.substr(2));
  if (format == "_pli128" || format == "_plu128")  // the 128-bit integers of Polars
    return Format{Layout::numbers, format[3] == 'i' ? Item::i64 : Item::u64, 16};
  if (format.starts_with("w:")) {
    if (const std::optional<size_t> width = size_in(format.substr(2)))
      return Format{Layout::bytes, Item::u8, *width};
  }
  for (const auto& [prefix, type] : kNumberPrefixes) {
    // A unit, and perhaps a time zone, follows those of two letters.
    if (prefix.size() == 2 ? format.starts_with(prefix) : format == prefix)
      return Format{Layout::numbers, type, layout_of(type).bytes};
  }
  return std::nullopt;
}

}  // namespace jitsort::arrow
