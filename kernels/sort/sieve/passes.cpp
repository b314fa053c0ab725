#include "kernels/sort/sieve/passes.hpp"

#include <bit>

#include "kernels/codegen/generate.hpp"
#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

Value load_into_every_lane(VectorOps& ops, Address word) {
  const std::vector<std::optional<Address>> addresses(ops.program.lanes(), word);
  return ops.load_lanes(addresses, ops.program.lane_bytes);
}

Value job_field(VectorOps& ops, size_t offset) {
  return load_into_every_lane(ops, Address{kContextReg} + static_cast<int64_t>(offset));
}

// Keys <-> their signed ordinals.
class MaskedKeys {
 public:
  explicit MaskedKeys(VectorOps& ops)
      : ops_(ops),
        if_positive_(job_field(ops, offsetof(Sieve::Job, if_positive))),
        if_negative_(job_field(ops, offsetof(Sieve::Job, if_negative))),
        bias_(job_field(ops, offsetof(Sieve::Job, signed_bias))) {}

  [[nodiscard]] Value load(Address address) const {
    const Value keys = ops_.program.load(address, ops_.program.vector_bytes);
    return ops_.add(ops_.bit_xor(keys, flips_for(keys)), bias_);
  }

  void store(Value words, Address address) const {
    const Value flipped = ops_.subtract(words, bias_);
    const Value keys = ops_.bit_xor(flipped, flips_for(ops_.bit_xor(flipped, if_positive_)));
    ops_.program.store(keys, address, ops_.program.vector_bytes);
  }

  [[nodiscard]] Value first_of(Value a, Value b) const {
    if (ops_.has_min_max()) return ops_.extreme({.is_max = false, .is_signed = true}, a, b);
    return ops_.select(ops_.greater(a, b, true), b, a);
  }

 private:
  [[nodiscard]] Value flips_for(Value keys) const {
    return ops_.select_by_sign(keys, if_negative_, if_positive_);
  }

  VectorOps& ops_;
  Value if_positive_;
  Value if_negative_;
  Value bias_;
};

void repeat_while_below(VectorProgram& program, Reg reg, Reg end, const VectorProgram::Loop& loop) {
  program.step({.op = Op::compare, .a = reg, .b = end});
  program.repeat_if(Condition::below, loop);
}

// Lane i of the result is the minimum of one of `count` blocks from `first` on. The block is
// first + i once `count` is the number of lanes.
Value minima_of_blocks(ItemOps& item_ops, const MaskedKeys& keys, unsigned first, unsigned count) {
  VectorProgram& program = item_ops.program;
  if (count == 1) {
    const Address block = Address{} + first * kSieveBlockBytes;
    Value least = keys.load(block);
    for (unsigned at = program.vector_bytes; at < kSieveBlockBytes; at += program.vector_bytes)
      least = keys.first_of(least, keys.load(block + at));
    return least;
  }
  const unsigned half = count / 2;
  const Value a = minima_of_blocks(item_ops, keys, first, half);
  const Value b = minima_of_blocks(item_ops, keys, first + half, half);
  const unsigned lanes = item_ops.lanes();
  // Within 128 bits, one instruction picks the even lanes of two vectors, and one the odd lanes.
  const unsigned near = kNarrowestBits / 8 / program.lane_bytes;
  const auto one_of_each_pair = [&](unsigned side) {
    return item_ops.ops.permute(a, b, item_ops.pattern([&](unsigned lane) {
      if (half >= near) return (lane ^ side * half) + lane / half % 2 * lanes;
      return lane / near * near + 2 * lane % near + side + 2 * lane / near % 2 * lanes;
    }));
  };
  const Value one = one_of_each_pair(0);
  return keys.first_of(one, one_of_each_pair(1));
}

// In a short loop, since the starter set has little room.
void prefetch_if_asked(VectorProgram& program, Reg ahead, Reg line, Reg end, unsigned bytes) {
  constexpr int64_t kLine = 64;
  constexpr int64_t kLinesAtOnce = 4;
  const int64_t done = program.scalar.new_label();
  program.step({.op = Op::compare, .a = ahead});
  program.step({.op = Op::jump_unless, .condition = Condition::not_equal, .value = done});
  set_address(program, line, kDataReg, ahead, 1);
  set_address(program, end, line, kNoReg, 1, bytes);
  const VectorProgram::Loop lines = program.begin_loop();
  for (int64_t i = 0; i < kLinesAtOnce; ++i)
    program.step({.op = Op::prefetch, .a = line, .value = i * kLine});
  advance(program, line, kLinesAtOnce * kLine);
  repeat_while_below(program, line, end, lines);
  program.step({.op = Op::label, .value = done});
}

void schedule_block_minima(ItemOps& item_ops) {
  enum : Reg { kOut = kFirstFreeReg, kAhead, kLine, kLinesEnd };
  VectorProgram& program = item_ops.program;
  const MaskedKeys keys(item_ops.ops);
  load_field(program, kOut, offsetof(Sieve::Job, out));
  load_field(program, kAhead, offsetof(Sieve::Job, bytes_ahead));
  repeat_count_times(program, [&] {
    prefetch_if_asked(program, kAhead, kLine, kLinesEnd, item_ops.lanes() * kSieveBlockBytes);
    program.note("find the first key of each block, for one block a lane");
    keys.store(minima_of_blocks(item_ops, keys, 0, item_ops.lanes()), {kOut});
    advance(program, kDataReg, item_ops.lanes() * kSieveBlockBytes);
    advance(program, kOut, program.vector_bytes);
  });
}

void schedule_column_minima(ItemOps& item_ops) {
  enum : Reg { kOut = kFirstFreeReg, kSpan, kEnd, kRowEnd, kNext };
  VectorProgram& program = item_ops.program;
  const MaskedKeys keys(item_ops.ops);
  load_field(program, kOut, offsetof(Sieve::Job, out));
  load_field(program, kSpan, offsetof(Sieve::Job, span));
  set_address(program, kEnd, kDataReg, kCountReg, program.lane_bytes);
  set_address(program, kRowEnd, kDataReg, kSpan, program.lane_bytes);

  const VectorProgram::Loop across = program.begin_loop();
  const Value least = keys.load({});
  set_address(program, kNext, kDataReg, kSpan, program.lane_bytes);
  const VectorProgram::Loop down = program.begin_loop();
  program.note("go down a vector's worth of columns");
  program.assign(least, keys.first_of(least, keys.load({kNext})));
  set_address(program, kNext, kNext, kSpan, program.lane_bytes);
  repeat_while_below(program, kNext, kEnd, down);
  keys.store(least, {kOut});
  advance(program, kOut, program.vector_bytes);
  advance(program, kDataReg, program.vector_bytes);
  repeat_while_below(program, kDataReg, kRowEnd, across);
}

void schedule_sieve(ItemOps& item_ops) {
  enum : Reg { kOut = kFirstFreeReg, kOutEnd, kBlock, kNext, kEnd, kFound, kSpare };
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const auto word_bytes = static_cast<uint8_t>(program.lane_bytes);
  const MaskedKeys keys(item_ops.ops);
  const Value limit = job_field(ops, offsetof(Sieve::Job, signed_limit));
  const int64_t done = program.scalar.new_label();
  load_field(program, kOut, offsetof(Sieve::Job, out));
  load_field(program, kOutEnd, offsetof(Sieve::Job, out_end));
  load_field(program, kBlock, offsetof(Sieve::Job, blocks));

  repeat_count_times(program, [&] {
    program.note("go to the next listed block");
    const Value block = load_into_every_lane(ops, {kBlock});
    const Value position =
        ops.shift_left(block, program.broadcast(std::countr_zero(kSieveBlockBytes / word_bytes)));
    program.step({Op::load, kSpare, kBlock, kNoReg, word_bytes});
    program.step(
        {.op = Op::shift_left, .dst = kSpare, .value = std::countr_zero(kSieveBlockBytes)});
    set_address(program, kNext, kDataReg, kSpare, 1);
    load_field(program, kSpare, offsetof(Sieve::Job, span));
    set_address(program, kEnd, kNext, kSpare, word_bytes);
    advance(program, kBlock, word_bytes);

    const VectorProgram::Loop vectors = program.begin_loop();
    program.note("append the positions of the keys that do not come after the limit");
    const Value fails = ops.greater(keys.load({kNext}), limit, true);
    program.store(ops.add(ops.list_clear_lanes(fails, kFound, kSpare), position), {kOut},
                  program.vector_bytes);
    set_address(program, kOut, kOut, kFound, word_bytes);
    program.step({.op = Op::compare, .a = kOut, .b = kOutEnd});
    program.step({.op = Op::jump_unless, .condition = Condition::below, .value = done});
    program.assign(position, ops.add(position, program.broadcast(item_ops.lanes())));
    advance(program, kNext, program.vector_bytes);
    repeat_while_below(program, kNext, kEnd, vectors);
  });
  program.step({.op = Op::label, .value = done});
  store_field(program, kOut, offsetof(Sieve::Job, out));
}

const char* refuse_unless_sieve_words(const KernelSpec& spec) {
  return spec.item == Item::u32 || spec.item == Item::u64 ? nullptr
                                                          : "this family takes u32 or u64";
}

}  // namespace

constinit const Family BlockMinima::kFamily = vector_part_family<schedule_block_minima>(
    "block-minima", "finds the key that comes first in each 128 bytes", refuse_unless_sieve_words);

constinit const Family ColumnMinima::kFamily = vector_part_family<schedule_column_minima>(
    "column-minima", "finds the key that comes first in each column", refuse_unless_sieve_words);

constinit const Family Sieve::kFamily = vector_part_family<schedule_sieve>(
    "sieve", "lists the positions of the keys that pass a threshold", refuse_unless_sieve_words);

}  // namespace jitsort
