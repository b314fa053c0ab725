#include "runtime/api/checks.hpp"

#include <algorithm>

#include "kernels/os/os.hpp"

namespace jitsort {
namespace {

// A public number is cast to its Item or Direction.
constexpr bool is_numbered(Item item, jitsort_type type) { return static_cast<int>(item) == type; }
static_assert(is_numbered(Item::u16, JITSORT_U16) && is_numbered(Item::i16, JITSORT_I16) &&
              is_numbered(Item::u32, JITSORT_U32) && is_numbered(Item::i32, JITSORT_I32) &&
              is_numbered(Item::u64, JITSORT_U64) && is_numbered(Item::i64, JITSORT_I64) &&
              is_numbered(Item::f32, JITSORT_F32) && is_numbered(Item::f64, JITSORT_F64) &&
              is_numbered(Item::kv32, JITSORT_KV32) && is_numbered(Item::kvi32, JITSORT_KVI32) &&
              is_numbered(Item::kvf32, JITSORT_KVF32) && is_numbered(Item::kv64, JITSORT_KV64) &&
              is_numbered(Item::kvi64, JITSORT_KVI64) && is_numbered(Item::kvf64, JITSORT_KVF64) &&
              is_numbered(Item::kv32_64, JITSORT_KV32_64) &&
              is_numbered(Item::kvi32_64, JITSORT_KVI32_64) &&
              is_numbered(Item::kvf32_64, JITSORT_KVF32_64) &&
              is_numbered(Item::f16, JITSORT_F16) && is_numbered(Item::bf16, JITSORT_BF16) &&
              is_numbered(Item::u8, JITSORT_U8) && is_numbered(Item::i8, JITSORT_I8) &&
              is_numbered(Item::u128, JITSORT_U128));
static_assert(static_cast<int>(Direction::descending) == JITSORT_DESCENDING);

}  // namespace

std::vector<Direction> checked_orders(jitsort_orders orders) {
  switch (orders) {
    case JITSORT_ORDERS_BOTH: return {Direction::ascending, Direction::descending};
    case JITSORT_ORDERS_ASCENDING: return {Direction::ascending};
    case JITSORT_ORDERS_DESCENDING: return {Direction::descending};
    default: throw BadArgument(concat("unknown orders ", orders));
  }
}

Workers checked_workers(const jitsort_threads* threads) {
  constexpr size_t kMostThreads = 1024;
  if (threads == nullptr) return {};
  const size_t count = checked_struct(threads, "threads").count;
  if (count == 1) return {};
  if (count > kMostThreads) {
    throw BadArgument(
        concat("the thread count is ", count, ", and at most ", kMostThreads, " are allowed"));
  }
  // In a callback of the tuner, another thread would wait for the lock that this one holds.
  if (os::holds_lock()) return {};
  return {count != 0 ? count : std::min(os::usable_cpus(), kMostThreads), threads->executor,
          threads->executor_user};
}

Arrays checked_rows(size_t rows, size_t columns, size_t stride) {
  if (stride < columns)
    throw BadArgument(concat("the stride, ", stride, ", is less than the row length, ", columns));
  return {rows, columns, stride};
}

Arrays checked_rows_to_read(size_t rows, size_t columns, size_t stride) {
  if (stride < columns) check_count(saturated_product(rows, columns), 1, "the rows");
  return {rows, columns, stride};
}

Arrays checked_segments(const void* offsets, jitsort_type offset_type, size_t segments,
                        size_t data_size) {
  const ItemLayout& type = checked_index_type(offset_type, "offset type");
  if (segments == 0 && offsets == nullptr) return {};
  check_array(offsets, std::max(segments, segments + 1), type, "offsets");
  return Arrays(checked_offsets(offsets, type.id, segments, data_size));
}

void check_offsets_lie_outside(const Arrays& arrays, const void* data, size_t item_bytes,
                               const char* name) {
  if (arrays.are_rows() || arrays.items() == 0) return;
  const Offsets& offsets = arrays.offsets();
  check_apart({static_cast<const std::byte*>(data) + offsets[0] * item_bytes,
               arrays.items() * item_bytes, name},
              {offsets.bounds, (offsets.segments + 1) * offsets.bytes(), "offsets"});
}

}  // namespace jitsort
