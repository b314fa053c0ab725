#include "kernels/sort/tagged/tag_passes.hpp"

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

constexpr Reg kOutputReg = kNextIndexReg + 1;

// copy_vector(keys) writes the vector at the window to the output.
template <class CopyVector>
void copy_and_find_range(ItemOps& item_ops, Value (ItemOps::*load_keys)(Address),
                         CopyVector copy_vector) {
  VectorProgram& program = item_ops.program;
  Value first = (item_ops.*load_keys)({});
  Value last = (item_ops.*load_keys)({});
  for_each_window(program, item_ops.item_bytes(), item_ops.lanes(), item_ops.lanes(), [&] {
    program.note("copy a vector, and widen the range by its keys");
    load_field(program, kOutputReg, offsetof(TagJob, copy));
    set_address(program, kOutputReg, kOutputReg, kWindowIndexReg, item_ops.item_bytes());
    const Value keys = (item_ops.*load_keys)({kWindowReg});
    copy_vector(keys);
    program.assign(first, item_ops.exchange_keys(first, keys).first);
    program.assign(last, item_ops.exchange_keys(last, keys).second);
  });
  program.note("reduce across the lanes");
  first =
      item_ops.reduce(first, [&](Value a, Value b) { return item_ops.exchange_keys(a, b).first; });
  last =
      item_ops.reduce(last, [&](Value a, Value b) { return item_ops.exchange_keys(a, b).second; });
  program.store(first, Address{kContextReg} + offsetof(TagJob, first_word), 8);
  program.store(last, Address{kContextReg} + offsetof(TagJob, last_word), 8);
}

void schedule_key_range(ItemOps& item_ops) {
  const unsigned bytes = item_ops.program.vector_bytes;
  copy_and_find_range(item_ops, &ItemOps::load_keys, [&](Value) {
    for (unsigned offset = 0; offset < item_ops.lanes() * item_ops.item_bytes(); offset += bytes) {
      item_ops.program.store(item_ops.program.load(Address{kWindowReg} + offset, bytes),
                             Address{kOutputReg} + offset, bytes);
    }
  });
}

void schedule_make_tags(ItemOps& item_ops) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const unsigned tags = program.vector_bytes / 4;
  const int vector_bytes = static_cast<int>(item_ops.lanes() * item_ops.item_bytes());
  const Pattern top_halves = Pattern::make(tags, 4, [](unsigned half) { return 2 * half + 1; });
  const Value first_indices = program.constant_of(tags, 4, [](unsigned half) { return half; });

  load_field(program, kOutputReg, offsetof(TagJob, tags));
  const Value minus_first = item_ops.broadcast_field(offsetof(TagJob, minus_first));
  const Value shift = item_ops.broadcast_field(offsetof(TagJob, shift));
  const Value prefix_masks = item_ops.broadcast_field(offsetof(TagJob, prefix_masks));
  const Value index_masks = item_ops.broadcast_field(offsetof(TagJob, index_masks));
  const Value indices = program.load(program.address_of(first_indices), program.vector_bytes);
  repeat_count_times(program, [&] {
    program.note("make a vector of tags");
    const auto normalised = [&](int offset) {
      return ops.shift_left(ops.add(item_ops.load_keys(Address{} + offset), minus_first), shift);
    };
    const Value first_vector = normalised(0);
    const Value prefixes = tags == item_ops.lanes()
                               ? first_vector
                               : ops.permute(first_vector, normalised(vector_bytes), top_halves);
    program.store(ops.add(ops.bit_and(prefixes, prefix_masks), ops.bit_and(indices, index_masks)),
                  {kOutputReg}, program.vector_bytes);
    program.assign(indices, ops.add(indices, program.broadcast(uint64_t{tags} * 0x100000001)));
    advance(program, kDataReg, tags * item_ops.item_bytes());
    advance(program, kOutputReg, program.vector_bytes);
  });
}

}  // namespace

void schedule_stable_keys(ItemOps& item_ops) {
  copy_and_find_range(item_ops, &ItemOps::load_stable_keys, [&](Value keys) {
    item_ops.program.store(keys, {kOutputReg}, item_ops.program.vector_bytes);
  });
}

constinit const Family KeyRange::kFamily = vector_part_family<schedule_key_range>(
    "key-range", "copies the items and finds their first and last keys",
    [](const KernelSpec& spec) {
      return word_bytes(spec.item) < 8 ? "tags are for 8- and 16-byte items" : nullptr;
    });

constinit const Family MakeTags::kFamily = vector_part_family<schedule_make_tags>(
    "make-tags", "turns keys into tags", [](const KernelSpec& spec) {
      return word_bytes(spec.item) < 4 ? "keys of 16 bits are not tagged" : nullptr;
    });

}  // namespace jitsort
