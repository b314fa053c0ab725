#include "kernels/schedule/bitonic_kernels.hpp"

#include "kernels/schedule/bitonic_rows.hpp"

namespace jitsort {
namespace {

constexpr Address kAtData{Address::Base::data};
constexpr Address kAtContext{Address::Base::context};

void compare_streams(RowOps& rows, bool mirrored) {
  const int step = static_cast<int>(rows.program.vector_bytes);
  const Pattern order =
      rows.pattern([&](unsigned lane) { return mirrored ? rows.lanes() - 1 - lane : lane; });
  rows.program.note("compare a row of each run");
  const Row a = rows.load_scratch(kAtData);
  const Row b = rows.permute(rows.load_scratch(kAtContext), {}, order);
  const auto [low, high] = rows.exchange(a, b, all_lanes(rows.lanes()));
  rows.store_scratch(low, kAtData);
  rows.store_scratch(high, kAtContext);
  rows.program.stride = {mirrored ? -step : step, step};
}

Stride copy_stride(const RowOps& rows) {
  return {rows.item_at(static_cast<int>(rows.lanes())).offset,
          static_cast<int>(rows.program.vector_bytes)};
}

}  // namespace

// The last row is loaded flush with the array's end, and the items that it repeats become padding.
void schedule_bitonic_sort(RowOps& rows, const BitonicPlan& plan, SizeRange sizes) {
  const unsigned lanes = rows.lanes();
  const auto n = static_cast<unsigned>(sizes.max);
  const unsigned last = (n - 1) / lanes;
  const unsigned before_last = last * lanes;
  const bool is_exact = sizes.is_exact();
  const Address last_row =
      is_exact ? rows.item_at(int(n - lanes)) : rows.item_at(-static_cast<int>(lanes), true);

  rows.program.note("load");
  std::vector<Row> loaded;
  for (unsigned r = 0; r < last; ++r) loaded.push_back(rows.load(rows.item_at(int(r * lanes))));
  Row tail = rows.load(last_row);
  const LaneMask repeated = (1U << (before_last + lanes - n)) - 1;
  if (!is_exact) {
    tail = rows.pad_by_count(tail, before_last);
  } else if (repeated != 0) {
    tail = rows.pad(tail, repeated);
  }
  loaded.push_back(tail);

  std::vector<LaneMask> padded_lanes;
  if (rows.carries_payload()) {
    padded_lanes.resize(last, 0);
    padded_lanes.push_back(repeated);
    padded_lanes.resize(plan.rows, all_lanes(lanes));
  }
  const std::vector<Row> sorted = run_bitonic_plan(rows, plan, loaded, padded_lanes);

  rows.program.note("store; the last row goes first, and the one before overwrites its padding");
  if (is_exact) {
    tail = rows.permute(sorted[last], {},
                        rows.pattern([&](unsigned lane) { return (lane + n) % lanes; }));
  } else {
    tail = {rows.ops.rotate_by_count(sorted[last].key, before_last)};
  }
  rows.store(tail, last_row);
  for (unsigned r = 0; r < last; ++r) rows.store(sorted[r], rows.item_at(int(r * lanes)));
}

void schedule_scratch_block(RowOps& rows, const BitonicPlan& plan, unsigned filled_rows) {
  const auto row_at = [&](unsigned r) {
    return Address{Address::Base::data, false, static_cast<int32_t>(r * rows.program.vector_bytes)};
  };
  rows.program.note("load");
  std::vector<Row> block;
  for (unsigned r = 0; r < filled_rows; ++r) block.push_back(rows.load_scratch(row_at(r)));
  block = run_bitonic_plan(rows, plan, block);
  rows.program.note("store");
  for (unsigned r = 0; r < filled_rows; ++r) rows.store_scratch(block[r], row_at(r));
}

void schedule_pack(RowOps& rows) {
  rows.program.note("encode a row");
  rows.store_scratch(rows.load(kAtData), kAtContext);
  rows.program.stride = copy_stride(rows);
}

void schedule_unpack(RowOps& rows) {
  rows.program.note("decode a row");
  rows.store(rows.load_scratch(kAtContext), kAtData);
  rows.program.stride = copy_stride(rows);
}

void schedule_flip(RowOps& rows) { compare_streams(rows, true); }
void schedule_halve(RowOps& rows) { compare_streams(rows, false); }

}  // namespace jitsort
