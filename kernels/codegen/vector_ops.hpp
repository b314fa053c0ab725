// The operations that a back end supplies to the vector schedules.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "kernels/codegen/pattern.hpp"
#include "kernels/codegen/vector_program.hpp"

namespace jitsort {

struct Extreme {
  bool is_max;
  bool is_signed;
  bool is_float = false;    // every back end has these, whatever has_min_max says
  unsigned lane_bytes = 0;  // 0: the program's
};

// A number of lanes known at run time: the register `count` less `start`. It is at most one vector,
// and at least minus `vectors_below` vectors.
struct LaneCount {
  Reg count;
  unsigned start;
  unsigned vectors_below;
};

// Where a partition writes. The room between the two sides shrinks by a vector at each step,
// however that vector is dealt, so only one pointer has to move.
struct PartitionEnds {
  Reg left;       // points past the left items
  Address right;  // counted from `left`: the last vector of the room
  Reg spare;
  Reg other_spare;
  bool compress_to_memory;
  bool keeps_pairs;  // an item is two lanes
};

// A partition finds its permutation in a table with an entry for each mask.
inline constexpr unsigned kMaxTabledLanes = 8;

class VectorOps {
 public:
  explicit VectorOps(VectorProgram& target) : program(target) {}
  VectorOps(const VectorOps&) = delete;
  VectorOps& operator=(const VectorOps&) = delete;
  virtual ~VectorOps() = default;

  // For the program's lane width.
  [[nodiscard]] virtual bool has_min_max() const = 0;
  [[nodiscard]] virtual bool has_unsigned_greater() const = 0;

  virtual Value extreme(Extreme which, Value a, Value b) = 0;
  // The extreme in `lanes`, and `otherwise` in the rest.
  virtual Value extreme_in(LaneMask lanes, Extreme which, Value a, Value b, Value otherwise);

  // Comparisons give a mask, which select, either, test_any and add_where read. Without min and
  // max, it is a vector.
  virtual Value greater(Value a, Value b, bool is_signed) = 0;
  virtual Value equal(Value a, Value b) = 0;
  virtual Value select(Value mask, Value then, Value otherwise) = 0;
  // `then` in the lanes where `signs` is negative. Lanes have 32 or 64 bits.
  virtual Value select_by_sign(Value signs, Value then, Value otherwise) {
    return select(greater(program.broadcast(0), signs, true), then, otherwise);
  }
  virtual Value either(Value mask, Value other_mask) = 0;
  // Sets Condition::not_equal if any lane is set.
  virtual void test_any(Value mask) = 0;
  // Clobbers the flags. Without an override, there are at most kMaxTabledLanes.
  virtual void count_lanes(Value mask, Reg dst, Reg spare);
  // The numbers of the 32- or 64-bit lanes outside the mask, from lane 0 on, and in `count` how
  // many there are. Clobbers the flags.
  virtual Value list_clear_lanes(Value mask, Reg count, Reg spare);

  virtual Value add(Value a, Value b) = 0;
  // a + b in the lanes of the mask, and a in the rest.
  virtual Value add_where(Value mask, Value a, Value b);
  virtual Value bit_xor(Value a, Value b) = 0;
  // a ^ b ^ c in `lanes`, and a in the rest.
  virtual Value xor_in(LaneMask lanes, Value a, Value b, Value c) {
    return blend(lanes, bit_xor(a, bit_xor(b, c)), a);
  }
  virtual Value bit_and(Value a, Value b) = 0;
  virtual Value subtract(Value a, Value b) = 0;
  // Unsigned a - b, or zero where b is larger. Absent unless that is one instruction.
  virtual std::optional<Value> excess(Value /*a*/, Value /*b*/) { return std::nullopt; }
  virtual Value shift_left(Value a, Value counts) = 0;  // of 32- or 64-bit lanes
  virtual Value flip_negative(Value a) = 0;

  // Appends the lanes outside the mask on the left and those in it on the right, and moves `left`.
  // It may overwrite a vector's worth beyond each.
  virtual void store_partitioned(Value items, Value goes_right, const PartitionEnds& ends);

  // Moves lane i + lane_count to lane i, cyclically.
  virtual Value rotate(Value a, const LaneCount& lane_count) = 0;

  // The vector that starts `lane_count` lanes into a table two vectors long. The table's first
  // vector repeats in front of it.
  template <class WordOf>
  Value load_from_lane(const LaneCount& lane_count, unsigned word_bytes, WordOf word_of) {
    const unsigned words = program.vector_bytes / word_bytes;
    const unsigned below = lane_count.vectors_below * words;
    Address address =
        program.address_of(program.constant_of(below + 2 * words, word_bytes, [&](unsigned i) {
          return word_of(i < below ? i % words : i - below);
        }));
    address.index = lane_count.count;
    return program.load(
        address + below * word_bytes + -int64_t{lane_count.start * program.lane_bytes},
        program.vector_bytes);
  }

  // Fills a vector with one load for each lane of `bytes`. A lane without an address gets zero or
  // the word of another lane.
  Value load_lanes(std::span<const std::optional<Address>> addresses, unsigned bytes);

  // Any pattern, of any lane width. `b` may be absent if the pattern does not use it.
  Value permute(Value a, Value b, const Pattern& pattern);
  static constexpr unsigned kInstructionCost = 4;
  unsigned permute_cost(const Pattern& pattern) { return recording_of(pattern).cost; }
  Value blend(LaneMask lanes, Value then, Value otherwise);

  // All ones in these lanes, and zeros in the rest.
  Value lane_mask_vector(LaneMask lanes, unsigned lane_bytes);

  VectorProgram& program;

 protected:
  // The shortest sequence for a pattern that uses `a` and is no identity; `b` may be absent.
  virtual Value lower_permute(Value a, Value b, const Pattern& pattern) = 0;

  // For load_lanes, which loads runs of one lane and then joins neighbouring runs. Where in its
  // register a run lies is the back end's choice.
  virtual Value load_run(Address address, unsigned bytes) = 0;
  virtual Value join_runs(Value first, Value second, unsigned run_bytes) = 0;

  // For store_partitioned: bit i of dst is lane i of the mask; and a permutation by a vector of
  // indices, which count in units of index_bytes.
  virtual void mask_to_bits(Value mask, Reg dst) = 0;
  virtual Value permute_by(Value a, Value indices) = 0;
  [[nodiscard]] unsigned index_bytes() const { return program.vector_bytes == 16 ? 1 : 4; }

  // For list_clear_lanes: the table's entry for the mask. An entry is at least 8 bytes long, and
  // has numbers of `number_bytes`.
  Address look_up_clear_lanes(Value mask, Reg count, Reg spare, unsigned number_bytes);

  // The control of a byte shuffle within each 16 bytes. A lane that does not matter selects
  // nothing.
  Value byte_indices(const Pattern& pattern);

  // As permute, for use inside lower_permute.
  Value lower_any_permute(Value a, Value b, const Pattern& pattern);

 private:
  // From the bits of a mask.
  void count_clear_lanes(Reg bits, Reg dst);

  // Finding a sequence is slow and a kernel uses few patterns, so each is found once and replayed.
  struct Recording {
    Value a = kNoValue;
    Value b = kNoValue;
    Value result = kNoValue;
    size_t first = 0;  // in recorded_
    size_t count = 0;
    unsigned cost = 0;
  };

  const Recording& recording_of(const Pattern& pattern);

  std::unordered_map<Pattern, Recording, PatternHash> recordings_;
  std::vector<VectorInstruction> recorded_;
  Value partition_indices_ = kNoValue;
};

}  // namespace jitsort
