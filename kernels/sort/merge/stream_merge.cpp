#include "kernels/sort/merge/stream_merge.hpp"

#include "kernels/codegen/scalar_program.hpp"

namespace jitsort {
namespace {

// One index, which rises to 0, serves every stream's output and its first run. So a stream that
// takes from its second run moves the base of its first run back.
void schedule_stream_merge(const KernelSpec& spec, ScalarProgram& program) {
  enum : Reg { kFromFirst = kDataReg, kWordsLeft = kCountReg, kFromSecond = kContextReg, kStreams };
  const ItemLayout& type = layout_of(spec.item);
  const auto first = [](unsigned stream) { return static_cast<Reg>(kStreams + 3 * stream); };
  const bool is_signed = type.kind == KeyKind::signed_integer;
  const Condition takes_second = spec.direction == Direction::ascending
                                     ? (is_signed ? Condition::less : Condition::below)
                                     : (is_signed ? Condition::greater : Condition::above);

  program.note("load each stream's two runs, and the end of its output");
  for (unsigned word = 0; word < 3 * kMergeStreams; ++word) {
    const auto reg = static_cast<Reg>(kStreams + word);
    program.add({.op = Op::load, .dst = reg, .a = kContextReg, .value = 8 * word});
    if (word % 3 != 1) program.add({Op::address, reg, reg, kCountReg, type.bytes});
  }
  program.add({.op = Op::constant, .dst = kFromFirst, .value = -1});
  program.add({.op = Op::bit_xor, .dst = kWordsLeft, .a = kFromFirst});
  program.add({.op = Op::address, .dst = kWordsLeft, .a = kWordsLeft, .value = 1});
  if (has_payload(spec.item)) program.add({.op = Op::shift_left, .dst = kWordsLeft, .value = 1});

  const int64_t loop = program.new_label();
  program.add({.op = Op::label, .value = loop});
  for (unsigned stream = 0; stream < kMergeStreams; ++stream) {
    program.note("stream ", stream, ": move the earlier item, and step past it");
    const Reg in_first = first(stream);
    const Reg in_second = in_first + 1;
    const Reg out = in_first + 2;
    for (int64_t offset = 0; offset < type.bytes; offset += 8) {
      program.add({Op::load, kFromFirst, in_first, kWordsLeft, 8, {}, offset});
      program.add({.op = Op::load, .dst = kFromSecond, .a = in_second, .value = offset});
      if (offset == 0) program.add({Op::compare, kNoReg, kFromSecond, kFromFirst, type.key_bytes});
      program.add({Op::select, kFromFirst, kFromSecond, kFromFirst, 8, takes_second});
      program.add({Op::store, kFromFirst, out, kWordsLeft, 8, {}, offset});
    }
    program.add({.op = Op::address, .dst = kFromSecond, .a = in_second, .value = type.bytes});
    program.add({Op::select, in_second, kFromSecond, in_second, 8, takes_second});
    program.add({.op = Op::address, .dst = kFromFirst, .a = in_first, .value = -type.bytes});
    program.add({Op::select, in_first, kFromFirst, in_first, 8, takes_second});
  }
  program.add({.op = Op::address, .dst = kWordsLeft, .a = kWordsLeft, .value = type.bytes / 8});
  program.add({.op = Op::compare, .a = kWordsLeft});
  program.add({.op = Op::jump_if, .condition = Condition::not_equal, .value = loop});
}

}  // namespace

constinit const Family StreamMerge::kFamily{
    .name = "stream-merge",
    .summary = "merges two runs of pairs by conditional moves, at four places at once",
    .is_part = true,
    .refusal = [](const KernelSpec& spec) -> const char* {
      if (spec.isa != Isa::scalar) return "this family is 'scalar'";
      return is_pair(spec.item) && layout_of(spec.item).kind != KeyKind::floating
                 ? nullptr
                 : "this family merges pairs with integer keys";
    },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_scalar_code(spec, with_listing, schedule_stream_merge);
        },
};

}  // namespace jitsort
