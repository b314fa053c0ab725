// The C functions that sort one array.
#include "kernels/sort/sort.hpp"

#include <cstdint>

#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"
#include "runtime/dispatch/work_meter.hpp"

namespace jitsort {
namespace {

// Sizes 0 and 1 go through the table like any other, since lists of sizes are full of them.
void publish_idle_kernel(const ItemLayout& type, Direction direction, size_t n) {
  static constexpr auto kIdle = [] {
    std::array<Kernel, 4> by_alignment{};
    for (size_t i = 0; i < by_alignment.size(); ++i)
      by_alignment[i] = {.entry = [](void*, size_t, void*) { return 0; }, .alignment = 1U << i};
    return by_alignment;
  }();
  const Problem problem{&Sort::kOperation, type.id, direction};
  if (dispatch_table.find(problem, n) == nullptr)
    dispatch_table.set(problem, n, &kIdle[std::countr_zero(type.alignment)]);
}

[[gnu::hot, gnu::noinline]] jitsort_status sort_slowly(void* data, size_t n, jitsort_type type,
                                                       jitsort_flags flags) noexcept {
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    check_array(data, n, items);
    n < 2 ? publish_idle_kernel(items, direction, n)
          : sort_items(items, data, n, kernels_for(items, direction));
  });
}

// The lowest set bit tells in one test that the address is aligned and not null.
bool can_take(const Kernel* kernel, const void* data) {
  const auto address = reinterpret_cast<uintptr_t>(data);
  return kernel != nullptr && (address & -address) >= kernel->alignment;
}

// A short cut past the checks and the finder, for most calls that a starter serves.
[[gnu::hot, gnu::noinline]] jitsort_status sort_untuned(void* data, size_t n, jitsort_type type,
                                                        jitsort_flags flags) {
  const auto item = static_cast<Item>(type);
  const Kernel* const starter = dispatch_table.untuned_sort(item, static_cast<Direction>(flags), n)
                                    .starter.load(std::memory_order_acquire);
  if (can_take(starter, data) && work_meter.try_to_add(work_of_sorting(n, layout_of(item).bytes)))
    return starter->sort(data, n);
  return sort_slowly(data, n, type, flags);
}

}  // namespace
}  // namespace jitsort

[[gnu::hot, gnu::aligned(64)]] jitsort_status jitsort_sort(void* data, size_t n, jitsort_type type,
                                                           jitsort_flags flags) {
  using namespace jitsort;
  const auto item = static_cast<unsigned>(type);
  if (item < kItems.size() && flags <= JITSORT_DESCENDING && n <= kMaxTabledSize) [[likely]] {
    const Kernel* const kernel =
        served_for<Sort>.cell(item, flags, n).load(std::memory_order_acquire);
    if (can_take(kernel, data)) [[likely]]
      return kernel->sort(data, n);
    if (kernel == nullptr) return sort_untuned(data, n, type, flags);
  }
  return sort_slowly(data, n, type, flags);
}

jitsort_status jitsort_sort_threaded(void* data, size_t n, jitsort_type type, jitsort_flags flags,
                                     const jitsort_threads* threads) {
  using namespace jitsort;
  return guarded([&] {
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    const Workers workers = checked_workers(threads);
    check_array(data, n, items);
    sort_items(items, data, n, kernels_for(items, direction), workers);
  });
}
