#include "kernels/codegen/arm64/vector_ops.hpp"

#include "kernels/codegen/backend.hpp"

namespace jitsort {

using namespace asmjit::a64;  // for Inst, a struct or a namespace by version

std::unique_ptr<VectorOps> backend::make_vector_ops(Isa, VectorProgram& program) {
  return std::make_unique<NeonOps>(program);
}

Value NeonOps::emit(Id id, unsigned lane_bytes, Value a, Value b, int immediate, NeonForm form) {
  return program.add({.opcode = static_cast<uint16_t>(id),
                      .form = form,
                      .bytes = static_cast<uint8_t>(lane_bytes),
                      .sources = {a, b, kNoValue, kNoValue},
                      .immediate = static_cast<int16_t>(immediate)});
}

Value NeonOps::extreme(Extreme which, Value a, Value b) {
  const unsigned bytes = which.lane_bytes != 0 ? which.lane_bytes : program.lane_bytes;
  if (which.is_float) return emit(which.is_max ? Inst::kIdFmax_v : Inst::kIdFmin_v, bytes, a, b);
  const Id max = which.is_signed ? Inst::kIdSmax_v : Inst::kIdUmax_v;
  const Id min = which.is_signed ? Inst::kIdSmin_v : Inst::kIdUmin_v;
  return emit(which.is_max ? max : min, bytes, a, b);
}

Value NeonOps::greater(Value a, Value b, bool is_signed) {
  return emit(is_signed ? Inst::kIdCmgt_v : Inst::kIdCmhi_v, program.lane_bytes, a, b);
}

Value NeonOps::equal(Value a, Value b) { return emit(Inst::kIdCmeq_v, program.lane_bytes, a, b); }

Value NeonOps::select(Value mask, Value then, Value otherwise) {
  return program.add({.form = kSelect,
                      .bytes = 1,
                      .sources = {mask, then, otherwise, kNoValue},
                      .overwrites = 0b111});
}

Value NeonOps::either(Value mask, Value other_mask) {
  return emit(Inst::kIdOrr_v, 1, mask, other_mask);
}

void NeonOps::test_any(Value mask) {
  const Value folded = emit(Inst::kIdUmaxp_v, 4, mask, mask);
  program.instructions.push_back(
      {.form = kTest, .sources = {folded, kNoValue, kNoValue, kNoValue}});
}

Value NeonOps::add(Value a, Value b) { return emit(Inst::kIdAdd_v, program.lane_bytes, a, b); }
Value NeonOps::subtract(Value a, Value b) { return emit(Inst::kIdSub_v, program.lane_bytes, a, b); }
Value NeonOps::bit_xor(Value a, Value b) { return emit(Inst::kIdEor_v, 1, a, b); }
Value NeonOps::bit_and(Value a, Value b) { return emit(Inst::kIdAnd_v, 1, a, b); }
std::optional<Value> NeonOps::excess(Value a, Value b) {
  return emit(Inst::kIdUqsub_v, program.lane_bytes, a, b);
}
Value NeonOps::shift_left(Value a, Value counts) {
  return emit(Inst::kIdUshl_v, program.lane_bytes, a, counts);
}

Value NeonOps::flip_negative(Value a) {
  const unsigned bytes = program.lane_bytes;
  const Value sign = emit(Inst::kIdSshr_v, bytes, a, kNoValue, static_cast<int>(8 * bytes - 1));
  return bit_xor(a, emit(Inst::kIdUshr_v, bytes, sign, kNoValue, 1));
}

// A run lies at the bottom of its register.
Value NeonOps::join_runs(Value first, Value second, unsigned run_bytes) {
  return emit(Inst::kIdZip1_v, run_bytes, first, second);
}

void NeonOps::mask_to_bits(Value mask, Reg dst) {
  const Value bits = bit_and(mask, program.constant_of(program.lanes(), program.lane_bytes,
                                                       [](unsigned lane) { return 1U << lane; }));
  program.instructions.push_back(
      {.form = kToBits, .sources = {bits, kNoValue, kNoValue, kNoValue}, .immediate = dst});
}

Value NeonOps::permute_by(Value a, Value indices) { return emit(Inst::kIdTbl_v, 1, a, indices); }

Value NeonOps::rotate(Value a, const LaneCount& lane_count) {
  return emit(Inst::kIdTbl_v, 1, a,
              load_from_lane(lane_count, 1, [](unsigned byte) { return byte % 16; }));
}

}  // namespace jitsort
