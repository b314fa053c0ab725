#include "kernels/sort/network/swaps.hpp"

#include <algorithm>
#include <utility>

namespace jitsort {
namespace {

uint8_t register_bytes(const SwapContext& context) {
  return std::max<uint8_t>(context.word_bytes, 4);
}

// After compare_keys.
Condition out_of_order(const SwapContext& context) {
  return context.is_signed ? Condition::less : Condition::below;
}

// The order turns the operands round, not the condition: on Intel, cmova is two micro-ops.
void compare_keys(SwapContext& context, Reg low, Reg high) {
  if (context.descending) std::swap(low, high);
  context.program.add({.op = Op::compare, .a = high, .b = low, .bytes = register_bytes(context)});
}

void select_if_out_of_order(SwapContext& context, Reg dst, Reg then, Reg otherwise) {
  context.program.add(
      {Op::select, dst, then, otherwise, register_bytes(context), out_of_order(context)});
}

void jump_and_exchange(SwapContext& context, ItemRegs& low, ItemRegs& high) {
  ScalarProgram& program = context.program;
  const int64_t done = program.new_label();
  compare_keys(context, low[0], high[0]);
  program.add({.op = Op::jump_unless, .condition = out_of_order(context), .value = done});
  for (unsigned word = 0; word < context.words; ++word) {
    program.add({Op::exchange, low[word], high[word], context.spare, register_bytes(context)});
  }
  program.add({.op = Op::label, .value = done});
}

// Two selects a word. The spare register becomes the low word, which saves a copy where a select
// has three operands.
void four_moves(SwapContext& context, ItemRegs& low, ItemRegs& high) {
  compare_keys(context, low[0], high[0]);
  for (unsigned word = 0; word < context.words; ++word) {
    select_if_out_of_order(context, context.spare, high[word], low[word]);
    select_if_out_of_order(context, high[word], low[word], high[word]);
    std::swap(context.spare, low[word]);
  }
}

// Three selects a word: the copy is conditional too.
void six_moves(SwapContext& context, ItemRegs& low, ItemRegs& high) {
  compare_keys(context, low[0], high[0]);
  for (unsigned word = 0; word < context.words; ++word) {
    select_if_out_of_order(context, context.spare, low[word], context.spare);
    select_if_out_of_order(context, low[word], high[word], low[word]);
    select_if_out_of_order(context, high[word], context.spare, high[word]);
  }
}

// Selects pointers, then copies through them; the low item's copy lives in the frame.
template <bool kThroughPredicate>
void move_pointers(SwapContext& context, int64_t low_offset, int64_t high_offset) {
  enum : Reg { kKey = kFirstPointerSwapReg, kWord, kLow, kHigh, kCopy };
  ScalarProgram& program = context.program;
  const auto copy_item = [&](Reg from, int64_t from_offset, Reg to, int64_t offset) {
    for (unsigned word = 0; word < context.words; ++word)
      context.load_word(Reg(kKey + word), from, from_offset + 8 * word);
    for (unsigned word = 0; word < context.words; ++word)
      context.store_word(Reg(kKey + word), to, offset + 8 * word);
  };

  program.frame_bytes = 16;
  copy_item(kDataReg, low_offset, kStackReg, 0);
  context.load_word(kWord, kDataReg, high_offset);
  program.add({.op = Op::address, .dst = kLow, .a = kDataReg, .value = low_offset});
  program.add({.op = Op::address, .dst = kHigh, .a = kDataReg, .value = high_offset});
  program.add({.op = Op::address, .dst = kCopy, .a = kStackReg});
  compare_keys(context, kKey, kWord);
  Condition condition = out_of_order(context);
  if (kThroughPredicate) {
    program.add({.op = Op::set_flag, .dst = kKey, .condition = condition});
    program.add({.op = Op::compare, .a = kKey, .bytes = 4, .value = 0});
    condition = Condition::not_equal;
  }
  program.add({Op::select, kLow, kHigh, kLow, 8, condition});
  program.add({Op::select, kHigh, kCopy, kHigh, 8, condition});
  copy_item(kLow, 0, kDataReg, low_offset);
  copy_item(kHigh, 0, kDataReg, high_offset);
}

constexpr std::array<SwapSchedule, 6> kSwapSchedules{{
    {Swap::jxhg, jump_and_exchange, nullptr, false},
    {Swap::cm4, four_moves, nullptr, false},
    {Swap::cm4s, four_moves, nullptr, true},
    {Swap::cm6, six_moves, nullptr, false},
    {Swap::cpm2, nullptr, move_pointers<false>, false},
    {Swap::cpp2, nullptr, move_pointers<true>, false},
}};

// Whether two steps may trade places, one of them being a load or a store.
bool are_independent(const ScalarStep& access, const ScalarStep& other) {
  if (other.accesses_memory() && other.value == access.value) return false;
  return !other.mentions(access.dst);
}

}  // namespace

void SwapContext::load_word(Reg dst, Reg base, int64_t offset) const {
  const bool extends = is_signed && word_bytes < 4;
  program.add({extends ? Op::load_signed : Op::load, dst, base, kNoReg, word_bytes, {}, offset});
}

void SwapContext::store_word(Reg source, Reg base, int64_t offset) const {
  program.add({Op::store, source, base, kNoReg, word_bytes, {}, offset});
}

const SwapSchedule& schedule_of(Swap swap) {
  return kSwapSchedules.at(std::ranges::find(kSwapSchedules, swap, &SwapSchedule::swap) -
                           kSwapSchedules.begin());
}

void interleave_memory_steps(std::vector<ScalarStep>& steps) {
  for (auto select = steps.begin(); select != steps.end(); ++select) {
    const auto gap = select + 1;
    if (select->op != Op::select || gap == steps.end() || gap->op != Op::select) continue;
    // Looks as far as the next comparison: this swap's stores and the next one's loads.
    for (auto access = gap; access != steps.end() && access->op != Op::compare; ++access) {
      const auto can_pass = [&](const ScalarStep& other) {
        return are_independent(*access, other);
      };
      if (access->accesses_memory() && std::all_of(gap, access, can_pass)) {
        std::rotate(gap, access, access + 1);
        break;
      }
    }
  }
}

}  // namespace jitsort
