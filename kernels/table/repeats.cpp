#include "kernels/table/repeats.hpp"

#include <cmath>

#include "kernels/table/text.hpp"

namespace jitsort::table {
namespace {

constexpr size_t kFewestRows = 2048;
constexpr size_t kFewestRowsPerValue = 3;
// The table of more would outgrow the caches.
constexpr size_t kMostValues = (size_t{1} << 17) - kBlockRows;

uint64_t mixed(uint64_t a, uint64_t b) {
  __extension__ const auto product =
      static_cast<unsigned __int128>(a ^ 0x9e3779b97f4a7c15) * (b ^ 0xd6e8feb86659fd93);
  return static_cast<uint64_t>(product) + static_cast<uint64_t>(product >> 64);
}

struct NumberValue {
  uint64_t ordinal;

  [[nodiscard]] uint64_t hash() const { return mixed(ordinal, 0); }
  bool operator==(const NumberValue&) const = default;
};

// Most are told by their two ends alone.
struct TextValue {
  TextValue() = default;
  explicit TextValue(Text its_text)
      : head(its_text.word()),
        tail(load_unaligned<uint64_t>(its_text.end - 8) & -uint64_t{its_text.left > 8}),
        text(its_text) {}

  [[nodiscard]] uint64_t hash() const {
    uint64_t sum = head + text.left;
    for (size_t left = text.left; left > 16; left -= 8)
      sum = mixed(sum, load_unaligned<uint64_t>(text.end - left + 8));
    return mixed(sum, tail);
  }
  bool operator==(const TextValue& other) const {
    uint64_t differing = (head ^ other.head) | (tail ^ other.tail) | (text.left ^ other.text.left);
    for (size_t left = text.left; left > 16 && differing == 0; left -= 8)
      differing = load_unaligned<uint64_t>(text.end - left + 8) ^
                  load_unaligned<uint64_t>(other.text.end - left + 8);
    return differing == 0;
  }

  uint64_t head;
  uint64_t tail;
  Text text;
};

template <class Value>
class ValueTable {
 public:
  explicit ValueTable(size_t rows) : probes_left_(rows) {}

  [[nodiscard]] size_t size() const { return rows_.size(); }
  std::vector<uint64_t> take_rows() { return std::move(rows_); }

  // Returns false if the values collide too often, as chosen ones could.
  template <class ValueAt>
  bool encode(ValueAt value_at, Rows block, uint32_t* codes) {
    make_room(size() + block.count);
    const uint32_t* const cells = cells_.data();
    const Value* const values = values_.data();
    const unsigned shift = shift_;
    std::array<uint32_t, kBlockRows> homes;
    for (size_t i = 0; i < block.count; ++i)
      __builtin_prefetch(cells + (homes[i] = static_cast<uint32_t>(value_at(i).hash() >> shift)));
    for (size_t i = 0, n = size() > kMostCachedValues ? block.count : 0; i < n; ++i)
      __builtin_prefetch(values + cells[homes[i]]);
    for (size_t i = 0; i < block.count; ++i) {
      const Value value = value_at(i);
      const size_t home = homes[i];
      uint32_t code = cells[home];
      if (code == 0 || !(values[code] == value)) [[unlikely]] {
        if ((code = find_or_add(value_at(i), home, block[i])) == 0) return false;
      }
      codes[i] = code - 1;
    }
    return true;
  }

 private:
  // Each collision is a mispredicted branch, so most cells stay empty.
  static constexpr size_t kCellsPerValue = 8;
  static constexpr size_t kMostCachedValues = 4096;

  [[gnu::noinline]] uint32_t find_or_add(const Value& value, size_t at, size_t row) {
    for (; cells_[at] != 0; at = (at + 1) & (cells_.size() - 1)) {
      if (values_[cells_[at]] == value) return cells_[at];
      if (probes_left_-- == 0) return 0;
    }
    values_.push_back(value);
    rows_.push_back(row);
    return cells_[at] = static_cast<uint32_t>(size());
  }

  void make_room(size_t values) {
    if (cells_.size() >= kCellsPerValue * values) return;
    cells_.assign(std::bit_ceil(2 * kCellsPerValue * values), 0);
    shift_ = 64 - std::countr_zero(cells_.size());
    values_.reserve(cells_.size() / kCellsPerValue + 1);
    rows_.reserve(cells_.size() / kCellsPerValue);
    for (size_t code = 1; code <= size(); ++code) {
      size_t at = values_[code].hash() >> shift_;
      while (cells_[at] != 0) at = (at + 1) & (cells_.size() - 1);
      cells_[at] = static_cast<uint32_t>(code);
    }
  }

  std::vector<uint32_t> cells_;  // a place in `values_`, or 0
  unsigned shift_ = 0;
  std::vector<Value> values_{Value{}};
  std::vector<uint64_t> rows_;
  size_t probes_left_;
};

// read(block, use) returns use(value_at).
template <class Value, class Read>
std::optional<Repeats> find_with(size_t rows, Read read) {
  const size_t most = std::min(rows / kFewestRowsPerValue, kMostValues);
  // Among so many rows, `most` values would repeat 8 times.
  const auto trial = static_cast<size_t>(4 * std::sqrt(static_cast<double>(most)));
  constexpr size_t kFewestRepeatsInTrial = 6;

  Repeats repeats;
  ValueTable<Value> table(rows);
  const auto encode = [&](Rows block, uint32_t* codes) {
    return read(block, [&](auto value_at) { return table.encode(value_at, block, codes); }) &&
           table.size() <= most;
  };
  std::array<uint32_t, kBlockRows> unused;
  for (size_t start = 0; start < trial; start += kBlockRows) {
    if (!encode(Rows::from(0, trial).part(start, kBlockRows), unused.data())) return std::nullopt;
  }
  if (table.size() + kFewestRepeatsInTrial > trial) return std::nullopt;

  repeats.codes = HeapScratch(rows * sizeof(uint32_t));
  auto* const codes = reinterpret_cast<uint32_t*>(repeats.codes.data());
  for (size_t start = 0; start < rows; start += kBlockRows) {
    if (!encode(Rows::from(0, rows).part(start, kBlockRows), codes + start)) return std::nullopt;
  }
  repeats.rows = table.take_rows();
  return repeats;
}

}  // namespace

std::optional<Repeats> find_repeats(const Field& field) {
  const size_t rows = field.column.rows;
  if (rows < kFewestRows) return std::nullopt;
  if (!field.is_text()) {
    return find_with<NumberValue>(rows, [&](Rows block, auto use) {
      Ordinals room;
      return use(
          [ordinals = field.read(block, room)](size_t i) { return NumberValue{ordinals[i]}; });
    });
  }
  return find_with<TextValue>(rows, [&](Rows block, auto use) {
    const TextBlock strings(field.column, block, 0);
    return use([&](size_t i) { return TextValue(strings.texts[i]); });
  });
}

}  // namespace jitsort::table
