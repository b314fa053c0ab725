#include "kernels/sort/shortcuts/order_scan.hpp"

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

// Falls through if the array is in order, and jumps to the label that it returns if not.
int64_t scan(ItemOps& item_ops) {
  VectorProgram& program = item_ops.program;
  const int64_t disorder = program.scalar.new_label();
  const unsigned step = order_scan_step(item_ops.lanes());
  for_each_window(program, item_ops.item_bytes(), step + 1, step, [&] {
    program.note("compare each key with the next");
    Value descents = kNoValue;
    for (unsigned first = 0; first < step; first += item_ops.lanes()) {
      const Address at = Address{kWindowReg} + first * item_ops.item_bytes();
      const Value keys = item_ops.load_keys(at);
      const Value more = item_ops.sorts_after(keys, item_ops.load_keys(at + item_ops.item_bytes()));
      descents = first == 0 ? more : item_ops.ops.either(descents, more);
    }
    item_ops.ops.test_any(descents);
    program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = disorder});
  });
  return disorder;
}

void schedule_order_scan(ItemOps& item_ops) {
  const int64_t disorder = scan(item_ops);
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

constinit const Family OrderScan::kFamily =
    vector_part_family<schedule_order_scan>("scan", "finds where an array stops being in order");

}  // namespace jitsort
