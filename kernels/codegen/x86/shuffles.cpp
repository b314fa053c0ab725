// Finds a short x86 sequence for a lane pattern. Immediates come first: they need no control
// vector, and those that stay within 128 bits have the least latency.
#include <algorithm>

#include "kernels/codegen/x86/vector_ops.hpp"

namespace jitsort {
namespace {

namespace Inst = asmjit::x86::Inst;

// The pattern of one group, on lanes of `lane_bytes`, if all groups share it.
std::optional<Pattern> uniform(const Pattern& pattern, unsigned lane_bytes, unsigned group_bytes) {
  if (!pattern.stays_within(group_bytes)) return std::nullopt;
  const std::optional<Pattern> resized = pattern.at_width(lane_bytes);
  return resized ? resized->repeated_in(group_bytes) : std::nullopt;
}

// Packs each lane's source, less its upper bits, into a field of `bits`.
int fields_of(const Pattern& pattern, unsigned bits) {
  int immediate = 0;
  for (unsigned lane = 0; lane < pattern.lanes; ++lane) {
    immediate |= (std::max(pattern[lane], 0) & ((1 << bits) - 1)) << (bits * lane);
  }
  return immediate;
}

bool takes_a_then_b(const Pattern& pattern) {
  const LaneMask lower = all_lanes(pattern.lanes / 2);
  return (pattern.lanes_from(0) & ~lower) == 0 && (pattern.lanes_from(1) & lower) == 0;
}

// Whether a one-source pattern is a single AVX2 instruction.
bool is_one_step(const Pattern& pattern) {
  return pattern.stays_within(16) || pattern.at_width(4).has_value();
}

// Patterns that bring half of each source together in one AVX2 instruction.
std::vector<Pattern> avx2_openings(const Pattern& goal) {
  const unsigned bytes = goal.lanes * goal.lane_bytes;
  std::vector<Pattern> openings;
  const auto add = [&](unsigned width, auto source_of) {
    if (width < goal.lane_bytes) return;
    openings.push_back(*Pattern::make(bytes / width, width, source_of).at_width(goal.lane_bytes));
  };
  Pattern blend = goal.remake([](unsigned lane) { return lane; });
  for (unsigned lane = 0; lane < goal.lanes; ++lane) {
    if (goal[lane] >= goal.lanes) blend.from[goal[lane] - goal.lanes] = goal.from[lane];
  }
  openings.push_back(blend);
  for (unsigned side = 0; side < 2; ++side) {
    for (const unsigned width : {8U, 4U, 2U}) {
      const unsigned group = 16 / width;
      add(width, [&](unsigned i) {
        return i / group * group + i % group / 2 + side * group / 2 + i % 2 * (bytes / width);
      });
    }
    add(4, [&](unsigned i) { return i / 4 * 4 + i % 2 * 2 + side + i % 4 / 2 * (bytes / 4); });
    if (bytes == 32) add(16, [&](unsigned i) { return side + 2 * i; });
  }
  return openings;
}

}  // namespace

Value X86VectorOps::indices_of(const Pattern& pattern) {
  return program.constant_of(pattern.lanes, pattern.lane_bytes,
                             [&](unsigned lane) { return std::max(pattern[lane], 0); });
}

Value X86VectorOps::lower_permute(Value a, Value b, const Pattern& pattern) {
  return b == kNoValue ? permute_one(a, pattern) : permute_two(a, b, pattern);
}

Value X86VectorOps::permute_one(Value a, const Pattern& pattern) {
  if (const auto dwords = uniform(pattern, 4, 16)) {
    return emit(Inst::kIdVpshufd, a, kNoValue, fields_of(*dwords, 2));
  }
  if (pattern.stays_within(16)) return emit(Inst::kIdVpshufb, a, byte_indices(pattern));
  // On Zen 3 this has half the latency of vpermq.
  if (const auto halves = pattern.at_width(16); halves && !avx512_) {
    return emit(Inst::kIdVperm2i128, a, a, fields_of(*halves, 4));
  }
  if (const auto qwords = uniform(pattern, 8, 32)) return permute_qwords(a, fields_of(*qwords, 2));
  if (const auto quarters = pattern.at_width(16)) {
    return emit(Inst::kIdVshufi64x2, a, a, fields_of(*quarters, 2));
  }
  if (const auto dwords = pattern.at_width(4)) return permute_dwords(a, indices_of(*dwords));
  if (avx512_) return emit(Inst::kIdVpermw, indices_of(pattern), a);

  // AVX2 words: those that cross the middle come from a copy with its halves swapped.
  const int half = pattern.lanes / 2;
  const Pattern within_halves = pattern.remake([&](unsigned lane) {
    const int source = pattern[lane];
    const bool crosses = source != Pattern::kAny && ((source ^ int(lane)) & half) != 0;
    return crosses ? (source ^ half) + pattern.lanes : source;
  });
  return lower_any_permute(a, emit(Inst::kIdVperm2i128, a, a, 0x01), within_halves);
}

Value X86VectorOps::blend_in_place(Value a, Value b, const Pattern& pattern) {
  const LaneMask from_b = pattern.lanes_from(1);
  if (avx512_) return select_lanes(pattern.lane_bytes, mask_constant(from_b), b, a);
  if (const auto dwords = pattern.at_width(4); dwords && dwords->is_blend()) {
    return emit(Inst::kIdVpblendd, a, b, static_cast<int>(dwords->lanes_from(1)));
  }
  if (const auto words = pattern.repeated_in(16)) {
    return emit(Inst::kIdVpblendw, a, b, static_cast<int>(words->lanes_from(1)));
  }
  return select_lanes(pattern.lane_bytes, lane_mask_vector(from_b, pattern.lane_bytes), b, a);
}

std::optional<Value> X86VectorOps::with_immediate(Value a, Value b, const Pattern& pattern) {
  for (const unsigned width : {8U, 4U, 2U}) {
    const auto group = uniform(pattern, width, 16);
    for (unsigned side = 0; group && side < 2; ++side) {
      if (!group->is(
              [&](unsigned i) { return (i + side * group->lanes) / 2 + i % 2 * group->lanes; })) {
        continue;
      }
      return emit(
          side == 0
              ? by_width(width, Inst::kIdVpunpcklwd, Inst::kIdVpunpckldq, Inst::kIdVpunpcklqdq)
              : by_width(width, Inst::kIdVpunpckhwd, Inst::kIdVpunpckhdq, Inst::kIdVpunpckhqdq),
          a, b);
    }
  }
  if (const auto dwords = uniform(pattern, 4, 16); dwords && takes_a_then_b(*dwords)) {
    return emit(Inst::kIdVshufps, a, b, fields_of(*dwords, 2));
  }
  const auto quarters = program.vector_bytes > 16 ? pattern.at_width(16) : std::nullopt;
  if (quarters && !avx512_) {
    return emit(Inst::kIdVperm2i128, a, b, fields_of(*quarters, 4));
  }
  if (quarters && takes_a_then_b(*quarters)) {
    return emit(Inst::kIdVshufi64x2, a, b, fields_of(*quarters, quarters->lanes / 2));
  }
  return std::nullopt;
}

Value X86VectorOps::permute_two(Value a, Value b, const Pattern& pattern) {
  if (pattern.is_blend()) return blend_in_place(a, b, pattern);
  if (const auto result = with_immediate(a, b, pattern)) return *result;
  if (const auto result = with_immediate(b, a, pattern.with_sources_swapped())) return *result;
  if (avx512_) {
    const Pattern lanes = pattern.at_width(4).value_or(pattern);
    const Id id = lanes.lane_bytes == 2 ? Inst::kIdVpermt2w : Inst::kIdVpermt2d;
    return program.add({.opcode = static_cast<uint16_t>(id),
                        .form = kTwoTables,
                        .sources = {a, indices_of(lanes), b, kNoValue},
                        .overwrites = 0b11,
                        .foldable = 2});
  }

  for (const Pattern& opening : avx2_openings(pattern)) {
    const std::optional<Pattern> rest = pattern.after(opening);
    if (rest && is_one_step(*rest)) {
      return lower_any_permute(lower_any_permute(a, b, opening), kNoValue, *rest);
    }
  }
  const LaneMask from_b = pattern.lanes_from(1);
  const Value placed_a = lower_any_permute(a, kNoValue, pattern.part_from(0));
  const Value placed_b = lower_any_permute(b, kNoValue, pattern.part_from(1));
  return blend_in_place(placed_a, placed_b, pattern.remake([&](unsigned lane) {
    return lane + (from_b >> lane & 1) * pattern.lanes;
  }));
}

}  // namespace jitsort
