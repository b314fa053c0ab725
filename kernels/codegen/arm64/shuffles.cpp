// Finds a short NEON sequence for a lane pattern. Table look-ups come last, as they need a
// constant.
#include "kernels/codegen/arm64/vector_ops.hpp"

namespace jitsort {

using namespace asmjit::a64;  // for Inst, a struct or a namespace by version

std::optional<Value> NeonOps::within_one(Value a, const Pattern& pattern) {
  const unsigned width = pattern.lane_bytes;
  for (const auto& [id, group_bytes] : {std::pair{Inst::kIdRev64_v, 8U}, {Inst::kIdRev32_v, 4U}}) {
    const unsigned last = group_bytes / width - 1;
    if (width < group_bytes && pattern.is([&](unsigned lane) { return lane ^ last; })) {
      return emit(id, width, a, kNoValue);
    }
  }
  for (unsigned first = 0; first < pattern.lanes; ++first) {
    if (pattern.is([&](unsigned) { return first; })) {
      return emit(Inst::kIdDup_v, width, a, kNoValue, static_cast<int>(first), kFromLane);
    }
  }
  return std::nullopt;
}

// With a == b, the pattern may use either copy.
std::optional<Value> NeonOps::interleaved(Value a, Value b, const Pattern& pattern) {
  const unsigned lanes = pattern.lanes;
  const auto is = [&](auto source_of) {
    return pattern.is(
        [&](unsigned lane) { return source_of(lane) % (a == b ? lanes : 2 * lanes); });
  };
  for (unsigned side = 0; side < 2; ++side) {
    const auto use = [&](Id first, Id second) {
      return emit(side == 0 ? first : second, pattern.lane_bytes, a, b);
    };
    if (is([&](unsigned i) { return (i + side * lanes) / 2 + i % 2 * lanes; }))
      return use(Inst::kIdZip1_v, Inst::kIdZip2_v);
    if (is([&](unsigned i) { return 2 * i + side; })) return use(Inst::kIdUzp1_v, Inst::kIdUzp2_v);
    if (is([&](unsigned i) { return i / 2 * 2 + side + i % 2 * lanes; }))
      return use(Inst::kIdTrn1_v, Inst::kIdTrn2_v);
  }
  for (unsigned first = 1; first < lanes; ++first) {
    if (is([&](unsigned i) { return first + i; })) {
      return emit(Inst::kIdExt_v, 1, a, b, static_cast<int>(first * pattern.lane_bytes));
    }
  }
  return std::nullopt;
}

Value NeonOps::lower_permute(Value a, Value b, const Pattern& pattern) {
  for (const unsigned width : {8U, 4U, 2U}) {
    const std::optional<Pattern> resized = pattern.at_width(width);
    if (!resized) continue;
    std::optional<Value> result = interleaved(a, b == kNoValue ? a : b, *resized);
    if (!result)
      result = b == kNoValue ? within_one(a, *resized)
                             : interleaved(b, a, resized->with_sources_swapped());
    if (result) return *result;
  }
  if (pattern.is_blend())
    return select(lane_mask_vector(pattern.lanes_from(1), pattern.lane_bytes), b, a);

  // A two-register table must be in neighbouring registers; two look-ups may be in any.
  const Value from_a = emit(Inst::kIdTbl_v, 1, a, byte_indices(pattern.part_from(0)));
  if (b == kNoValue) return from_a;
  return program.add({.opcode = Inst::kIdTbx_v,
                      .form = kMerging,
                      .bytes = 1,
                      .sources = {from_a, b, byte_indices(pattern.part_from(1)), kNoValue},
                      .overwrites = 1});
}

}  // namespace jitsort
