#include "kernels/codegen/loops.hpp"
#include "kernels/sort/bitonic/run_plan.hpp"
#include "kernels/sort/blocks/blocks.hpp"

namespace jitsort {
namespace {

constexpr Address kAtData{kDataReg};
constexpr Address kAtContext{kContextReg};
constexpr Address kWindowInScratch{kContextReg, kWindowIndexReg};

void compare_streams(ItemOps& item_ops, bool mirrored) {
  const int step = static_cast<int>(item_ops.program.vector_bytes);
  const Pattern order = item_ops.pattern(
      [&](unsigned lane) { return mirrored ? item_ops.lanes() - 1 - lane : lane; });
  repeat_count_times(item_ops.program, [&] {
    item_ops.program.note("compare a vector of each run");
    const ItemVector a = item_ops.load_scratch(kAtData);
    const ItemVector b = item_ops.permute(item_ops.load_scratch(kAtContext), {}, order);
    const auto [low, high] = item_ops.exchange(a, b, all_lanes(item_ops.lanes()));
    item_ops.store_scratch(low, kAtData);
    item_ops.store_scratch(high, kAtContext);
    advance(item_ops.program, kDataReg, mirrored ? -step : step);
    advance(item_ops.program, kContextReg, step);
  });
}

}  // namespace

void schedule_scratch_block(ItemOps& item_ops, const BitonicPlan& plan, unsigned filled_vectors) {
  const auto vector_at = [&](unsigned r) { return kAtData + r * item_ops.program.vector_bytes; };
  item_ops.program.note("load");
  std::vector<ItemVector> block;
  for (unsigned r = 0; r < filled_vectors; ++r)
    block.push_back(item_ops.load_scratch(vector_at(r)));
  block = run_bitonic_plan(item_ops, plan, block);
  item_ops.program.note("store");
  for (unsigned r = 0; r < filled_vectors; ++r) item_ops.store_scratch(block[r], vector_at(r));
}

void schedule_pack(ItemOps& item_ops, unsigned padding_vectors) {
  item_ops.program.note("pad");
  for (unsigned r = 0; r < padding_vectors; ++r) {
    item_ops.program.store(item_ops.padding().key,
                           Address{kContextReg, kCountReg} + r * item_ops.program.vector_bytes,
                           item_ops.program.vector_bytes);
  }
  for_each_window(item_ops.program, item_ops.item_bytes(), item_ops.lanes(), item_ops.lanes(), [&] {
    item_ops.program.note("encode a vector");
    item_ops.store_scratch(item_ops.load({kWindowReg}), kWindowInScratch);
  });
}

void schedule_unpack(ItemOps& item_ops) {
  for_each_window(item_ops.program, item_ops.item_bytes(), item_ops.lanes(), item_ops.lanes(), [&] {
    item_ops.program.note("decode a vector");
    item_ops.store(item_ops.load_scratch(kWindowInScratch), {kWindowReg});
  });
}

void schedule_flip(ItemOps& item_ops) { compare_streams(item_ops, true); }
void schedule_halve(ItemOps& item_ops) { compare_streams(item_ops, false); }

}  // namespace jitsort
