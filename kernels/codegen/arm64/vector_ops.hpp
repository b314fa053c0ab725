// Vector operations -> NEON instructions.
#pragma once

#include <asmjit/arm/a64globals.h>

#include <optional>

#include "kernels/codegen/vector_ops.hpp"

namespace jitsort {

// How an instruction's sources become operands. Its `bytes` is the width of its lanes.
enum NeonForm : uint8_t {
  kPlain,     // dst, sources...
  kMerging,   // dst is source 0, and is not repeated
  kSelect,    // mask, then, otherwise: bsl, bif or bit, by which of them dst is
  kFromLane,  // dst, one lane of the source
  kTest,      // sets the flags from the source's low half
  kToBits,    // the sum of the lanes, to the general-purpose register `immediate`
};

class NeonOps final : public VectorOps {
 public:
  using VectorOps::VectorOps;

  [[nodiscard]] bool has_min_max() const override { return program.lane_bytes < 8; }
  [[nodiscard]] bool has_unsigned_greater() const override { return true; }

  Value extreme(Extreme which, Value a, Value b) override;
  Value greater(Value a, Value b, bool is_signed) override;
  Value equal(Value a, Value b) override;
  Value select(Value mask, Value then, Value otherwise) override;
  Value either(Value mask, Value other_mask) override;
  void test_any(Value mask) override;
  Value add(Value a, Value b) override;
  Value subtract(Value a, Value b) override;
  Value bit_xor(Value a, Value b) override;
  Value bit_and(Value a, Value b) override;
  std::optional<Value> excess(Value a, Value b) override;
  Value shift_left(Value a, Value counts) override;
  Value flip_negative(Value a) override;
  Value rotate(Value a, const LaneCount& lane_count) override;

 private:
  using Id = asmjit::a64::Inst::Id;

  Value emit(Id id, unsigned lane_bytes, Value a, Value b, int immediate = -1,
             NeonForm form = kPlain);

  Value load_run(Address address, unsigned bytes) override { return program.load(address, bytes); }
  Value join_runs(Value first, Value second, unsigned run_bytes) override;

  void mask_to_bits(Value mask, Reg dst) override;
  Value permute_by(Value a, Value indices) override;

  // In shuffles.cpp.
  Value lower_permute(Value a, Value b, const Pattern& pattern) override;
  std::optional<Value> within_one(Value a, const Pattern& pattern);
  std::optional<Value> interleaved(Value a, Value b, const Pattern& pattern);
};

}  // namespace jitsort
