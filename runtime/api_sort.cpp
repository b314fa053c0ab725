// The dispatcher.
#include <cstdint>

#include "kernels/drivers/drivers.hpp"
#include "kernels/drivers/split.hpp"
#include "runtime/api_support.hpp"
#include "runtime/table_source.hpp"
#include "runtime/threaded_sort.hpp"

namespace jitsort {
namespace {

[[gnu::noinline]] jitsort_status sort_slowly(void* data, size_t n, jitsort_type type,
                                             jitsort_flags flags) noexcept {
  return guarded([&] {
    const ItemType& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    check_array(data, n, items);
    if (n < 2 && items.form == Form::native) {
      // Through the table like any size, since lists of sizes are full of these.
      static constexpr auto kIdle = [] {
        std::array<Kernel, kItems.size()> kernels{};
        for (size_t i = 0; i < kernels.size(); ++i) {
          kernels[i].entry = [](void*, size_t, void*) { return 0; };
          kernels[i].alignment = kItems[i].alignment;
        }
        return kernels;
      }();
      auto& entry = dispatch_table[problem_index({items.served_by, direction})][n];
      if (entry.load(std::memory_order_relaxed) == nullptr) entry.store(&kIdle[type]);
    } else {
      TableSource source(items.served_by, direction);
      drivers_of(items).sort(data, n, source);
    }
  });
}

}  // namespace
}  // namespace jitsort

// It spells out problem_index for sorts, so that no argument is narrowed on the way.
static_assert(jitsort::problem_index({jitsort::Item{3}, jitsort::Direction::descending}) ==
              2 * 3 + 1);

[[gnu::aligned(64)]] jitsort_status jitsort_sort(void* data, size_t n, jitsort_type type,
                                                 jitsort_flags flags) {
  using namespace jitsort;
  const auto item = static_cast<unsigned>(type);
  if (item < kItems.size() && flags <= JITSORT_DESCENDING && n <= kMaxTabledSize) [[likely]] {
    const Kernel* const kernel =
        dispatch_table[2 * item + flags][n].load(std::memory_order_acquire);
    // The lowest set bit tells in one test that the address is aligned and not null.
    const auto address = reinterpret_cast<uintptr_t>(data);
    if (kernel != nullptr && (address & -address) >= kernel->alignment) [[likely]] {
      return kernel->sort(data, n);
    }
  }
  return sort_slowly(data, n, type, flags);
}

jitsort_status jitsort_sort_threaded(void* data, size_t n, jitsort_type type, jitsort_flags flags,
                                     const jitsort_threads* threads) {
  using namespace jitsort;
  return guarded([&] {
    const ItemType& items = checked_type(type);
    TableSource source(items.served_by, checked_direction(flags));
    const Workers workers(threads);
    check_array(data, n, items);
    const auto sort_natively = [&](void* start, size_t count) {
      sort_on_threads(start, count, source.item, source.kernel_for(Operation::sort, count),
                      workers);
    };
    if (items.form == Form::split) return sort_split_keys(data, n, sort_natively);
    items.form == Form::native&& n > 1 ? sort_natively(data, n)
                                       : drivers_of(items).sort(data, n, source);
  });
}
