#include "kernels/codegen/vector_ops.hpp"

#include <algorithm>
#include <bit>

#include "kernels/codegen/loops.hpp"

namespace jitsort {

Value VectorOps::extreme_in(LaneMask lanes, Extreme which, Value a, Value b, Value otherwise) {
  return blend(lanes, extreme(which, a, b), otherwise);
}

// A set lane of the mask is minus one.
Value VectorOps::add_where(Value mask, Value a, Value b) {
  if (b == program.broadcast(1)) return subtract(a, mask);
  return add(a, b == program.broadcast(~uint64_t{0}) ? mask : bit_and(mask, b));
}

Value VectorOps::blend(LaneMask lanes, Value then, Value otherwise) {
  const unsigned count = program.lanes();
  return permute(otherwise, then, Pattern::make(count, program.lane_bytes, [&](unsigned lane) {
                   return lane + (lanes >> lane & 1) * count;
                 }));
}

void VectorOps::count_lanes(Value mask, Reg dst, Reg spare) {
  const unsigned entries = std::max(1U << program.lanes(), program.vector_bytes / 2);
  const Value counts =
      program.constant_of(entries, 2, [](unsigned bits) { return std::popcount(bits); });
  mask_to_bits(mask, spare);
  set_address(program, dst, kPoolReg, spare, 2);
  program.step({Op::load, dst, dst, kNoReg, 2, {}, program.address_of(counts).offset});
}

void VectorOps::count_clear_lanes(Reg bits, Reg dst) {
  const unsigned lanes = program.lanes();
  const Value counts =
      program.constant_of(std::max(1U << lanes, program.vector_bytes / 2), 2,
                          [&](unsigned mask) { return lanes - std::popcount(mask); });
  set_address(program, dst, kPoolReg, bits, 2);
  program.step({Op::load, dst, dst, kNoReg, 2, {}, program.address_of(counts).offset});
}

Address VectorOps::look_up_clear_lanes(Value mask, Reg count, Reg spare, unsigned number_bytes) {
  const unsigned numbers = std::max(program.lanes(), 8 / number_bytes);
  const Value table =
      program.constant_of(numbers << program.lanes(), number_bytes, [&](unsigned i) {
        unsigned clear = ~(i / numbers);
        for (unsigned earlier = 0; earlier < i % numbers; ++earlier) clear &= clear - 1;
        return std::countr_zero(clear);
      });
  mask_to_bits(mask, spare);
  count_clear_lanes(spare, count);
  if (const int shift = std::countr_zero(numbers * number_bytes / program.lane_bytes); shift != 0)
    program.step({.op = Op::shift_left, .dst = spare, .value = shift});
  Address entry = program.address_of(table);
  entry.index = spare;
  return entry;
}

Value VectorOps::list_clear_lanes(Value mask, Reg count, Reg spare) {
  return program.load(look_up_clear_lanes(mask, count, spare, program.lane_bytes),
                      program.vector_bytes);
}

void VectorOps::store_partitioned(Value items, Value goes_right, const PartitionEnds& ends) {
  const unsigned lanes = program.lanes();
  const unsigned bytes = program.vector_bytes;
  if (partition_indices_ == kNoValue) {
    const unsigned per_lane = program.lane_bytes / index_bytes();
    std::vector<uint8_t> table;
    for (unsigned mask = 0; mask < 1U << lanes; ++mask) {
      for (unsigned i = 0; i < 2 * lanes * per_lane; ++i) {
        const unsigned index = i % (lanes * per_lane);
        if ((mask >> (index / per_lane) & 1) != i / (lanes * per_lane)) continue;
        table.push_back(static_cast<uint8_t>(index));
        table.resize(table.size() + index_bytes() - 1);
      }
    }
    partition_indices_ = program.constant(table);
  }
  mask_to_bits(goes_right, ends.spare);
  count_clear_lanes(ends.spare, ends.other_spare);
  program.step({.op = Op::shift_left, .dst = ends.spare, .value = std::countr_zero(lanes)});
  Address indices = program.address_of(partition_indices_);
  indices.index = ends.spare;
  const Value dealt = permute_by(items, program.load(indices, bytes));
  program.store(dealt, {ends.left}, bytes);
  program.store(dealt, ends.right, bytes);
  set_address(program, ends.left, ends.left, ends.other_spare, program.lane_bytes);
}

Value VectorOps::load_lanes(std::span<const std::optional<Address>> addresses, unsigned bytes) {
  if (addresses.size() == 1) return addresses[0] ? load_run(*addresses[0], bytes) : kNoValue;
  const size_t half = addresses.size() / 2;
  const Value first = load_lanes(addresses.first(half), bytes);
  const bool repeats = std::ranges::equal(addresses.first(half), addresses.subspan(half));
  const Value second = repeats ? kNoValue : load_lanes(addresses.subspan(half), bytes);
  if (first == kNoValue && second == kNoValue) return kNoValue;
  return join_runs(first != kNoValue ? first : second, second != kNoValue ? second : first,
                   half * bytes);
}

Value VectorOps::lane_mask_vector(LaneMask lanes, unsigned lane_bytes) {
  return program.constant_of(program.vector_bytes / lane_bytes, lane_bytes,
                             [&](unsigned lane) { return -uint64_t{lanes >> lane & 1}; });
}

Value VectorOps::byte_indices(const Pattern& pattern) {
  const unsigned width = pattern.lane_bytes;
  return program.constant_of(program.vector_bytes, 1, [&](unsigned byte) {
    const int source = pattern[byte / width];
    return source == Pattern::kAny ? 0xff : (source * width + byte % width) % 16;
  });
}

Value VectorOps::lower_any_permute(Value a, Value b, const Pattern& pattern) {
  if (pattern.lanes_from(1) == 0) {
    const bool is_identity = pattern.is([](unsigned lane) { return lane; });
    return is_identity ? a : lower_permute(a, kNoValue, pattern);
  }
  if (pattern.lanes_from(0) == 0) return lower_any_permute(b, kNoValue, pattern.part_from(1));
  return lower_permute(a, b, pattern);
}

const VectorOps::Recording& VectorOps::recording_of(const Pattern& pattern) {
  const auto [entry, is_new] = recordings_.try_emplace(pattern);
  Recording& recording = entry->second;
  if (!is_new) return recording;

  recording.a = program.new_value(Bank::vector);
  recording.b = program.new_value(Bank::vector);
  recording.first = recorded_.size();
  std::swap(program.instructions, recorded_);
  recording.result = lower_any_permute(recording.a, recording.b, pattern);
  std::swap(program.instructions, recorded_);
  recording.count = recorded_.size() - recording.first;
  for (const VectorInstruction& instruction : std::span(recorded_).subspan(recording.first)) {
    // A control vector takes a register or a load, so it breaks ties.
    recording.cost += kInstructionCost;
    for (const Value source : instruction.sources) {
      if (source != kNoValue && program.is_constant(source)) ++recording.cost;
    }
  }
  return recording;
}

Value VectorOps::permute(Value a, Value b, const Pattern& pattern) {
  const Recording& recording = recording_of(pattern);
  const auto steps = std::span(recorded_).subspan(recording.first, recording.count);
  const size_t first = program.instructions.size();
  const auto translate = [&](Value recorded) {
    if (recorded == recording.a) return a;
    if (recorded == recording.b) return b;
    for (size_t i = 0; first + i < program.instructions.size(); ++i) {
      if (steps[i].dst == recorded) return program.instructions[first + i].dst;
    }
    return recorded;
  };
  for (VectorInstruction instruction : steps) {
    for (Value& source : instruction.sources) source = translate(source);
    program.add(instruction);
  }
  return translate(recording.result);
}

}  // namespace jitsort
