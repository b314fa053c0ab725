// Vector operations -> AVX2 or AVX-512 instructions.
#pragma once

#include <asmjit/x86.h>

#include <optional>

#include "kernels/codegen/vector_ops.hpp"
#include "kernels/model/level.hpp"

namespace jitsort {

// How an instruction's sources become operands.
enum X86Form : uint8_t {
  kPlain,      // dst, sources...
  kMerging,    // dst is source 0, and is not repeated
  kTwoTables,  // table, index, table: vpermt2 if dst is source 0, or else vpermi2
  kOnMasks,    // as kPlain, with mask registers
  kToBits,     // the mask, to the general-purpose register `immediate`
  kToCount,    // the same, and then the number of its lanes that are set
  kZeroing,    // as kPlain; lanes outside the mask become zero
  kToAddress,  // the address, source 0
  kWidened,    // as kZeroing, on 16-bit lanes that are widened to 32 bits and narrowed again
  kBroadcast,  // of a load: its opcode spreads the bytes over all lanes
};
inline constexpr size_t kMaskSource = 3;

class X86VectorOps final : public VectorOps {
 public:
  X86VectorOps(Isa isa, VectorProgram& target) : VectorOps(target), avx512_(isa == Isa::avx512) {}

  [[nodiscard]] bool has_min_max() const override { return avx512_ || program.lane_bytes < 8; }
  [[nodiscard]] bool has_unsigned_greater() const override { return avx512_; }

  Value extreme(Extreme which, Value a, Value b) override;
  Value extreme_in(LaneMask lanes, Extreme which, Value a, Value b, Value otherwise) override;
  Value greater(Value a, Value b, bool is_signed) override;
  Value equal(Value a, Value b) override;
  Value select(Value mask, Value then, Value otherwise) override;
  Value select_by_sign(Value signs, Value then, Value otherwise) override;
  Value either(Value mask, Value other_mask) override;
  void test_any(Value mask) override;
  void count_lanes(Value mask, Reg dst, Reg) override { mask_to_register(mask, dst, kToCount); }
  Value list_clear_lanes(Value mask, Reg count, Reg spare) override;
  Value add(Value a, Value b) override;
  Value add_where(Value mask, Value a, Value b) override;
  Value subtract(Value a, Value b) override;
  Value bit_xor(Value a, Value b) override;
  Value xor_in(LaneMask lanes, Value a, Value b, Value c) override;
  Value bit_and(Value a, Value b) override;
  Value shift_left(Value a, Value counts) override;
  Value flip_negative(Value a) override;
  Value rotate(Value a, const LaneCount& lane_count) override;
  void store_partitioned(Value items, Value goes_right, const PartitionEnds& ends) override;

 private:
  using Id = asmjit::x86::Inst::Id;

  static Id by_width(unsigned lane_bytes, Id word, Id dword, Id qword) {
    return lane_bytes == 2 ? word : lane_bytes == 4 ? dword : qword;
  }
  [[nodiscard]] Id extreme_id(Extreme which) const;

  // The last source may be in memory.
  static VectorInstruction instruction(Id id, Value a, Value b, int immediate = -1);
  Value emit(Id id, Value a, Value b, int immediate = -1) {
    return program.add(instruction(id, a, b, immediate));
  }
  Value permute_dwords(Value a, Value indices);
  Value permute_qwords(Value a, int immediate);
  Value compare(Id id, Value a, Value b, int predicate);
  Value select_lanes(unsigned lane_bytes, Value mask, Value then, Value otherwise);
  Value mask_constant(LaneMask lanes);
  Value inverted(Value mask);
  Value shift_by(Id id, Value a, int count);
  Value spread_sign(Value a);

  Value load_run(Address address, unsigned bytes) override;
  Value join_runs(Value first, Value second, unsigned run_bytes) override;

  void mask_to_register(Value mask, Reg dst, X86Form form);
  void mask_to_bits(Value mask, Reg dst) override { mask_to_register(mask, dst, kToBits); }
  Value permute_by(Value a, Value indices) override;

  // In shuffles.cpp.
  Value lower_permute(Value a, Value b, const Pattern& pattern) override;
  Value permute_one(Value a, const Pattern& pattern);
  Value permute_two(Value a, Value b, const Pattern& pattern);
  Value blend_in_place(Value a, Value b, const Pattern& pattern);
  std::optional<Value> with_immediate(Value a, Value b, const Pattern& pattern);
  Value indices_of(const Pattern& pattern);

  bool avx512_;
};

}  // namespace jitsort
