#include "kernels/sort/shortcuts/order_scan.hpp"

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

// Jumps to `disorder` if any of so many items from the window on sorts after the next.
// load_keys(address) may put the keys in any lanes, so long as it always does the same.
template <class LoadKeys>
void compare_neighbours(ItemOps& item_ops, unsigned items, int64_t disorder, LoadKeys load_keys) {
  item_ops.program.note("compare each key with the next");
  Value descents = kNoValue;
  for (unsigned first = 0; first < items; first += item_ops.lanes()) {
    const Address at = Address{kWindowReg} + first * item_ops.item_bytes();
    const Value keys = load_keys(at);
    const Value more = item_ops.sorts_after(keys, load_keys(at + item_ops.item_bytes()));
    descents = first == 0 ? more : item_ops.ops.either(descents, more);
  }
  item_ops.ops.test_any(descents);
  item_ops.program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = disorder});
}

// Falls through if the array is in order, and jumps to the label that it returns if not.
int64_t scan(ItemOps& item_ops, WindowStart start = WindowStart::first_item) {
  const int64_t disorder = item_ops.program.scalar.new_label();
  const unsigned step = order_scan_step(item_ops.lanes());
  const auto load_keys = [&](Address at) { return item_ops.load_keys(at); };
  for_each_window(
      item_ops.program, item_ops.item_bytes(), step + 1, step,
      [&] { compare_neighbours(item_ops, step, disorder, load_keys); }, start);
  return disorder;
}

// As load_keys, without the shuffles across a vector that would keep the keys in order.
Value load_keys_in_any_lanes(ItemOps& item_ops, Address at, unsigned key_bytes) {
  if (!item_ops.carries_payload()) return item_ops.load_keys(at);
  VectorProgram& program = item_ops.program;
  const unsigned halves = 2 * item_ops.lanes();
  const Pattern keys = Pattern::make(halves, 4, [&](unsigned half) {
    return half / 2 % 2 * halves + half / 4 * 4 + (key_bytes == 8 ? half % 2 : 0);
  });
  const Value first = program.load(at, program.vector_bytes);
  const Value second = program.load(at + program.vector_bytes, program.vector_bytes);
  return item_ops.encode(item_ops.ops.permute(first, second, keys));
}

// Leaves the window at the first long step that is out of order, or that would pass the end.
void skip_long_steps(ItemOps& item_ops, unsigned key_bytes) {
  constexpr unsigned kVectors = 4;
  VectorProgram& program = item_ops.program;
  const unsigned step = kVectors * item_ops.lanes();
  const int64_t done = program.scalar.new_label();
  const auto compare_next_end = [&] {
    set_address(program, kNextIndexReg, kWindowIndexReg, kNoReg, 1, step);
    program.step({.op = Op::compare, .a = kNextIndexReg, .b = kCountReg});
  };
  program.step({.op = Op::constant, .dst = kWindowIndexReg});
  compare_next_end();
  program.step({.op = Op::jump_unless, .condition = Condition::below, .value = done});
  const VectorProgram::Loop loop = program.begin_loop();
  set_address(program, kWindowReg, kDataReg, kWindowIndexReg, item_ops.item_bytes());
  constexpr int64_t kAhead = 2048;
  for (int64_t line = 0; line < int64_t{step} * item_ops.item_bytes(); line += 64)
    program.step({.op = Op::prefetch, .a = kWindowReg, .value = kAhead + line});
  compare_neighbours(item_ops, step, done,
                     [&](Address at) { return load_keys_in_any_lanes(item_ops, at, key_bytes); });
  advance(program, kWindowIndexReg, step);
  compare_next_end();
  program.repeat_if(Condition::below, loop);
  program.step({.op = Op::label, .value = done});
}

void schedule_order_scan(ItemOps& item_ops, unsigned key_bytes) {
  skip_long_steps(item_ops, key_bytes);
  const int64_t disorder = scan(item_ops, WindowStart::where_it_is);
  set_address(item_ops.program, kWindowIndexReg, kCountReg, kNoReg, 1);
  item_ops.program.step({.op = Op::label, .value = disorder});
  item_ops.program.step({Op::store, kWindowIndexReg, kContextReg});
}

// Insertion sort passes over a sorted array at a cycle an item. From these sizes on, a network
// takes much longer than that.
size_t fewest_to_look_first(const KernelSpec& spec) {
  constexpr size_t kWithPayload = 9;
  constexpr size_t kUsually = 17;
  constexpr size_t kMostOfFewLanes = 8;
  constexpr size_t kVectorsOfManyLanes = 16;
  if (has_payload(spec.item)) return kWithPayload;
  const size_t lanes = traits_of(spec.isa).vector_bytes / word_bytes(spec.item);
  return lanes <= kMostOfFewLanes || word_bytes(spec.item) == 2 ? kUsually
                                                                : kVectorsOfManyLanes * lanes + 1;
}

}  // namespace

void schedule_unless_sorted(ItemOps& item_ops, const std::function<void()>& sort,
                            const std::function<void()>& instead) {
  const int64_t disorder = scan(item_ops);
  const int64_t done = item_ops.program.scalar.new_label();
  if (instead) instead();
  item_ops.program.step({.op = Op::jump, .value = done});
  item_ops.program.step({.op = Op::label, .value = disorder});
  sort();
  item_ops.program.step({.op = Op::label, .value = done});
}

MachineCode generate_sort(const KernelSpec& spec, bool with_listing, Loading loading,
                          const VectorSchedule& schedule, unsigned vectors,
                          bool compares_as_float) {
  const bool looks_first = spec.sizes.min >= fewest_to_look_first(spec) &&
                           spec.sizes.min > order_scan_step(spec.lanes());
  const auto whole = [&](ItemOps& item_ops) {
    const WordCodec codec(spec.item, spec.direction);
    ItemOps sorting(item_ops.ops, spec.item, compares_as_float ? codec.as_float() : codec);
    if (loading == Loading::by_item) {
      item_ops.load_item_by_item();
      sorting.load_item_by_item();
    }
    looks_first ? schedule_unless_sorted(item_ops, [&] { schedule(sorting); }) : schedule(sorting);
  };
  return generate_vector_code(spec, with_listing, whole, vectors);
}

constinit const Family OrderScan::kFamily{
    .name = "scan",
    .summary = "finds where an array stops being in order",
    .is_part = true,
    .has_vectors = true,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_order_scan(item_ops, layout_of(spec.item).key_bytes);
          });
        },
};

}  // namespace jitsort
