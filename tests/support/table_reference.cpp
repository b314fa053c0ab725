#include "tests/support/table_reference.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstring>
#include <numeric>

namespace jitsort::test {
namespace {

template <class T>
long double read_as(const std::string& bytes) {
  T number{};
  std::memcpy(&number, bytes.data(), sizeof number);
  return number;
}

long double read_half(const std::string& bytes, int fraction_bits) {
  const auto bits = static_cast<unsigned>(read_as<uint16_t>(bytes));
  const unsigned fraction = bits & ((1U << fraction_bits) - 1);
  const unsigned exponent = (bits & 0x7fff) >> fraction_bits;
  long double size = exponent == 0 ? 2.0L * fraction
                                   : std::ldexp(1.0L * (fraction | 1U << fraction_bits), exponent);
  if (exponent == 0x7fffU >> fraction_bits && fraction != 0) size = NAN;
  return bits >> 15 != 0 ? -size : size;
}

struct NumberType {
  jitsort_type type;
  size_t bytes;
  long double (*read)(const std::string&);
};
constexpr NumberType kNumberTypes[]{
    {JITSORT_U8, 1, read_as<uint8_t>},
    {JITSORT_I8, 1, read_as<int8_t>},
    {JITSORT_U16, 2, read_as<uint16_t>},
    {JITSORT_I16, 2, read_as<int16_t>},
    {JITSORT_U32, 4, read_as<uint32_t>},
    {JITSORT_I32, 4, read_as<int32_t>},
    {JITSORT_U64, 8, read_as<uint64_t>},
    {JITSORT_I64, 8, read_as<int64_t>},
    {JITSORT_F32, 4, read_as<float>},
    {JITSORT_F64, 8, read_as<double>},
    {JITSORT_F16, 2, [](const std::string& bytes) { return read_half(bytes, 10); }},
    {JITSORT_BF16, 2, [](const std::string& bytes) { return read_half(bytes, 7); }},
    {JITSORT_U128, 16, nullptr}};

bool has_lengths(const jitsort_column& column) { return column.layout >= JITSORT_LAYOUT_STRINGS; }

}  // namespace

TableCase::TableCase(size_t rows, size_t columns, uint64_t seed) : rows_(rows), random_(seed) {
  jitsort_table* table = nullptr;
  EXPECT_EQ(jitsort_table_create(&table), JITSORT_OK);
  table_.reset(table);
  for (size_t i = 0; i < columns; ++i) add_column();
}

const std::byte* TableCase::guarded(const void* bytes, size_t size) {
  GuardedBuffer& buffer = buffers_.emplace_back();
  buffer.reserve(size);
  std::byte* const start = random_() % 2 == 0 ? buffer.begin() : buffer.end() - size;
  std::copy_n(static_cast<const std::byte*>(bytes), size, start);
  return start;
}

const uint8_t* TableCase::guarded_bits(const std::vector<bool>& bits, size_t first_bit) {
  std::vector<uint8_t> bytes((first_bit + bits.size() + 7) / 8);
  for (size_t i = 0; i < bits.size(); ++i)
    bytes[(first_bit + i) / 8] |= (bits[i] ? 1 : 0) << (first_bit + i) % 8;
  return reinterpret_cast<const uint8_t*>(guarded(bytes.data(), bytes.size()));
}

// Each value is a changed copy of an earlier one, so that prefixes of all lengths are shared.
std::vector<std::string> TableCase::draw_values(const jitsort_column& column, size_t width) {
  const bool has_any_bytes = random_() % 3 == 0;
  const auto letter = [&] {
    return has_any_bytes ? static_cast<char>(random_())
                         : one_of({'\0', '\0', '\x7f', '\x80', '\xff'});
  };
  const size_t stem = has_lengths(column) ? one_of({0, 0, 5, 40, 300}) : width;
  const size_t most_cut = one_of({2, 9, 400});
  std::vector<std::string> values{std::string(stem, letter())};
  for (const size_t count = one_of<size_t>({1, 3, 50, rows_ / 10, rows_, 2 * rows_});
       values.size() < count;) {
    std::string value = values[random_() % values.size()];
    if (has_lengths(column)) {
      value.resize(value.size() - random_() % (std::min(value.size(), most_cut) + 1));
      for (size_t more = random_() % 9; more != 0; --more) value += letter();
    } else if (width != 0) {
      value[random_() % std::min(width, most_cut)] = letter();
    }
    values.push_back(value);
  }
  return values;
}

void TableCase::lay_out(jitsort_column& column, const std::vector<const std::string*>& rows,
                        size_t width) {
  const size_t gap = has_lengths(column) ? 0 : one_of({0, 0, 3});
  const bool is_reversed = !has_lengths(column) && rows_ != 0 && random_() % 3 == 0;
  std::string bytes;
  std::vector<uint64_t> offsets{0};
  for (size_t i = 0; i < rows_; ++i) {
    bytes += std::string(i == 0 ? 0 : gap, '?') + *rows[is_reversed ? rows_ - 1 - i : i];
    offsets.push_back(bytes.size());
  }
  const std::byte* const data = guarded(bytes.data(), bytes.size());
  column.data = data;
  column.size = has_lengths(column) ? bytes.size() : width;
  if (column.layout == JITSORT_LAYOUT_BITS) {
    std::vector<bool> bits(rows_);
    for (size_t i = 0; i < rows_; ++i) bits[i] = (*rows[i])[0] != 0;
    column.data = guarded_bits(bits, column.first_bit);
  } else if (column.layout == JITSORT_LAYOUT_STRINGS) {
    column.type = one_of({JITSORT_U32, JITSORT_I32, JITSORT_U64, JITSORT_I64});
    const std::vector<uint32_t> narrow(offsets.begin(), offsets.end());
    column.offsets = column.type >= JITSORT_U64 ? guarded(offsets.data(), 8 * offsets.size())
                                                : guarded(narrow.data(), 4 * narrow.size());
  } else if (column.layout == JITSORT_LAYOUT_SLICES) {
    std::vector<jitsort_slice> slices(rows_);
    for (size_t i = 0; i < rows_; ++i) {
      slices[i] = {rows[i]->empty() ? nullptr : data + offsets[i], rows[i]->size()};
      if (std::abs(columns_.back().rows[i].kind) == 2) slices[i] = {nullptr, SIZE_MAX - i};
    }
    column.data = guarded(slices.data(), rows_ * sizeof slices[0]);
  } else if (gap != 0 || is_reversed) {
    column.stride = static_cast<ptrdiff_t>(width + gap) * (is_reversed ? -1 : 1);
    if (is_reversed) column.data = data + bytes.size() - width;
  }
}

void TableCase::add_column() {
  jitsort_column column{};
  column.struct_size = sizeof column;
  column.layout = one_of({JITSORT_LAYOUT_NUMBERS, JITSORT_LAYOUT_NUMBERS, JITSORT_LAYOUT_NUMBERS,
                          JITSORT_LAYOUT_BOOLS, JITSORT_LAYOUT_BITS, JITSORT_LAYOUT_BYTES,
                          JITSORT_LAYOUT_STRINGS, JITSORT_LAYOUT_STRINGS, JITSORT_LAYOUT_SLICES});
  const NumberType& number = kNumberTypes[random_() % std::size(kNumberTypes)];
  column.type = number.type;
  column.rows = rows_;
  column.first_bit = random_() % 20;
  column.flags = random_() % 8;
  const size_t width = column.layout == JITSORT_LAYOUT_NUMBERS ? number.bytes
                       : column.layout == JITSORT_LAYOUT_BYTES ? one_of({0, 1, 3, 7, 8, 20, 150})
                                                               : 1;
  const std::vector<std::string> values = draw_values(column, width);
  const uint64_t nulls_in_100 = one_of({0, 0, 0, 1, 30, 100});

  Cells& cells = columns_.emplace_back(
      Cells{std::vector<Cell>(rows_), (column.flags & JITSORT_DESCENDING) != 0});
  std::vector<const std::string*> rows(rows_);
  std::vector<bool> is_valid(rows_);
  for (size_t i = 0; i < rows_; ++i) {
    const std::string& value = *(rows[i] = &values[random_() % values.size()]);
    Cell& cell = cells.rows[i];
    is_valid[i] = random_() % 100 >= nulls_in_100;
    if (!is_valid[i]) {
      cell.kind = (column.flags & JITSORT_NULLS_FIRST) != 0 ? -2 : 2;
    } else if (column.layout >= JITSORT_LAYOUT_BYTES) {
      cell.text = value;
    } else if (column.layout != JITSORT_LAYOUT_NUMBERS) {
      cell.number = value[0] != 0 ? 1 : 0;
    } else if (number.read == nullptr) {
      cell.text.assign(value.rbegin(), value.rend());
    } else if (cell.number = number.read(value); std::isnan(cell.number)) {
      cell = {(column.flags & JITSORT_NANS_FIRST) != 0 ? -1 : 1, 0, ""};
    }
  }
  if (nulls_in_100 != 0) column.validity = guarded_bits(is_valid, column.first_bit);
  lay_out(column, rows, width);
  EXPECT_EQ(jitsort_table_add(table_.get(), &column), JITSORT_OK) << jitsort_last_error();
}

int TableCase::compare(size_t a, size_t b) const {
  for (const Cells& column : columns_) {
    const Cell& first = column.rows[a];
    const Cell& second = column.rows[b];
    if (first.kind != second.kind) return first.kind - second.kind;
    const int sign = first.number != second.number ? (first.number < second.number ? -1 : 1)
                                                   : first.text.compare(second.text);
    if (sign != 0) return (sign < 0) != column.descends ? -1 : 1;
  }
  return 0;
}

std::vector<uint64_t> TableCase::order(size_t length) const {
  std::vector<uint64_t> rows(rows_);
  for (size_t first = 0; first < rows_; first += length) {
    uint64_t* const own = &rows[first];
    std::iota(own, own + length, 0);
    std::stable_sort(own, own + length,
                     [&](size_t a, size_t b) { return compare(first + a, first + b) < 0; });
  }
  return rows;
}

}  // namespace jitsort::test
