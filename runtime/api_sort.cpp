// The dispatcher.
#include <cstdint>

#include "kernels/drivers/introsort.hpp"
#include "runtime/api_support.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

namespace jitsort {
namespace {

void check_array(const void* data, size_t n, Item item) {
  const ItemLayout& layout = layout_of(item);
  if (n == 0) return;
  const auto address = reinterpret_cast<uintptr_t>(checked_pointer(data, "data"));
  if (address % layout.alignment != 0) {
    throw BadArgument(concat(layout.name, " data must be aligned to ", layout.alignment, " bytes"));
  }
  // No address space has more than 57 bits.
  if (n > (uint64_t{1} << 57) / layout.bytes) {
    throw BadArgument(concat(n, " items cannot fit in memory; is the count negative?"));
  }
}

// Null if tuning is impossible just now: memory is short, or this is a callback of the tuner.
const Kernel* resolve(Item item, Direction direction, size_t n) noexcept {
  const auto& entry = dispatch_table[problem_index(item, direction)][column_of(n)];
  const Kernel* const kernel = entry.load(std::memory_order_acquire);
  if (kernel != nullptr || RuntimeLock::is_held_by_this_thread()) return kernel;
  try {
    RuntimeLock lock;
    lock.runtime().resolve(item, direction, n);
    return entry.load(std::memory_order_relaxed);
  } catch (...) {
    return nullptr;
  }
}

[[gnu::noinline]] jitsort_status sort_slowly(void* data, size_t n, jitsort_type type,
                                             jitsort_flags flags) noexcept {
  return guarded([&] {
    const Item item = checked_item(type);
    const Direction direction = checked_direction(flags);
    check_array(data, n, item);
    if (n < 2) {
      // Through the table like any size, since lists of sizes are full of these.
      static constexpr auto kIdle = [] {
        std::array<Kernel, kItems.size()> kernels{};
        for (size_t i = 0; i < kernels.size(); ++i) {
          kernels[i].entry = [](void*, size_t, void*) { return 0; };
          kernels[i].alignment = kItems[i].alignment;
        }
        return kernels;
      }();
      auto& entry = dispatch_table[problem_index(item, direction)][n];
      if (entry.load(std::memory_order_relaxed) == nullptr) entry.store(&kIdle[type]);
    } else if (const Kernel* const kernel = resolve(item, direction, n)) {
      kernel->sort(data, n);
    } else {
      sort_without_kernels(item, direction, data, n);
    }
  });
}

}  // namespace
}  // namespace jitsort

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
