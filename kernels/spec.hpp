// One value names a kernel.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <string_view>

#include "kernels/isa.hpp"
#include "kernels/item.hpp"
#include "kernels/networks/network.hpp"

namespace jitsort {

// Segments are sorted with the kernels of rows. Select and by-key kernels are not tuned, but chosen
// by rule. A part is a piece of another kernel.
enum class Operation : uint8_t { sort, rows, columns, argsort, select, by_key, part };
inline constexpr std::array<std::string_view, 7> kOperationNames{
    "sort", "rows", "columns", "argsort", "select", "by-key", "part"};
inline constexpr size_t kTunedOperations = 4;

constexpr bool shares_lanes(Operation operation) {
  return operation == Operation::rows || operation == Operation::columns;
}

struct Problem {
  Item item;
  Direction direction;
  Operation operation = Operation::sort;

  // What the name of each of its kernels starts with.
  [[nodiscard]] std::string name_prefix() const;
};

// In the order of the table in families.cpp.
enum class Family : uint8_t {
  network,
  one_vector,
  two_vectors,
  bitonic,
  float_bitonic,
  blocks,
  tagged,
  rss,
  vector_rss,
  insertion_rss,
  introsort,
  quicksort,
  row_lanes,
  row_by_row,
  column_lanes,
  column_by_column,
  rank,
  tags,
  row_select,
  two_arrays,
  // Parts, which only other kernels call.
  classify,
  pack,
  unpack,
  sort_block,
  clean_block,
  flip,
  halve,
  scan,
  key_range,
  make_tags,
  partition,
  sift,
  census,
  stable_keys,
};

// The paper's conditional swaps.
enum class Swap : uint8_t { iswp, tcop, tie, jxhg, cm4, cm4s, cm6, cpm2, cpp2 };
inline constexpr std::array<std::string_view, 9> kSwapNames{"ISwp", "TCOp", "Tie",  "JXhg", "4Cm",
                                                            "4CmS", "6Cm",  "2CPm", "2CPp"};
constexpr bool is_generated(Swap swap) { return swap >= Swap::jxhg; }
constexpr Isa isa_of(Swap swap) { return is_generated(swap) ? Isa::scalar : Isa::portable; }

inline constexpr size_t kUnbounded = std::numeric_limits<size_t>::max();

struct SizeRange {
  size_t min = 0;
  size_t max = 0;

  [[nodiscard]] constexpr bool is_exact() const { return min == max; }
  [[nodiscard]] constexpr bool covers(SizeRange other) const {
    return min <= other.min && other.max <= max;
  }
  bool operator==(const SizeRange&) const = default;

  [[nodiscard]] std::string name() const;
  static SizeRange parse(std::string_view text);  // throws BadArgument
};

// Positions in sorted order.
struct Ranks {
  size_t first;
  size_t count;

  [[nodiscard]] size_t end() const { return first + count; }
};

// A field that the family does not use keeps its default.
struct KernelSpec {
  Item item = Item::u16;
  Direction direction = Direction::ascending;
  SizeRange sizes{};
  Isa isa = Isa::portable;
  Family family = Family::network;

  NetworkKind network = NetworkKind::best;
  Swap swap = Swap::iswp;
  uint16_t vector_bits = 0;
  uint16_t rows = 0;  // vector registers in a block, padding included
  uint16_t oversampling = 0;
  uint16_t block = 0;       // items that the RSS classifier takes at a time
  uint16_t base_limit = 0;  // where the base case starts
  uint16_t to_memory = 0;   // 1: a partition compresses straight to memory
  uint16_t first_rank = 0;
  uint16_t rank_count = 0;

  bool operator==(const KernelSpec&) const = default;

  [[nodiscard]] Problem problem() const;
  [[nodiscard]] unsigned lanes() const { return vector_bits / 8 / word_bytes(item); }
  [[nodiscard]] std::string name() const;

  // Throws BadArgument unless the name is that of a kernel that can be built.
  static KernelSpec parse(std::string_view name);
};

struct KernelSpecHash {
  size_t operator()(const KernelSpec& spec) const;
};

}  // namespace jitsort
