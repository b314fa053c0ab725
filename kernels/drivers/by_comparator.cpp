#include "kernels/drivers/by_comparator.hpp"

#include <bit>
#include <cstdint>
#include <span>

#include "kernels/drivers/gather.hpp"
#include "kernels/networks/construct.hpp"
#include "kernels/portable/simple_sorts.hpp"

namespace jitsort {
namespace {

using Pointer = uintptr_t;

constexpr auto kNetworks = [] {
  std::array<FixedList, kMaxScalarWires + 1> networks{};
  for (unsigned wires = 2; wires < networks.size(); ++wires)
    networks[wires] = comparators_of<FixedList>(NetworkKind::best, wires);
  return networks;
}();

class PointerSorter {
 public:
  PointerSorter(Compare compare, void* user) : compare_(compare), user_(user) {}

  // The comparator always gets the earlier item first, so a tie keeps their order, and one call
  // decides. Returns all ones if `a` sorts after `b`; arithmetic keeps branches out.
  [[nodiscard]] Pointer sorts_after(Pointer a, Pointer b) const {
    const Pointer is_reversed = -Pointer{b < a};
    const Pointer difference = (a ^ b) & is_reversed;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    const int answer = compare_(reinterpret_cast<void*>(a ^ difference),
                                reinterpret_cast<void*>(b ^ difference), user_);
    return -Pointer{answer > 0} ^ is_reversed;
  }

  // `spare` has room for n pointers, and `buckets` for n bytes.
  void sort(Pointer* pointers, size_t n, Pointer* spare, uint8_t* buckets,
            unsigned levels_left) const {
    if (n <= kMaxScalarWires) return run_network(pointers, n);
    if (levels_left == 0)
      return heap_sort(pointers, n, [&](Pointer a, Pointer b) { return sorts_after(b, a) != 0; });

    // A larger sample splits better, and costs comparisons itself.
    const size_t quarter = n < 48 ? 1 : n < 256 ? 2 : 4;
    std::array<Pointer, kMaxScalarWires> sample;
    const size_t size = 4 * quarter - 1;
    for (size_t i = 0; i < size; ++i) sample[i] = pointers[i * (n / size) + i * i % (n / size)];
    run_network(sample.data(), size);
    const Pointer low = sample[quarter - 1];
    const Pointer middle = sample[2 * quarter - 1];
    const Pointer high = sample[3 * quarter - 1];

    // Two passes, so that no call waits for the answer of the one before.
    for (size_t i = 0; i < n; ++i) buckets[i] = sorts_after(pointers[i], middle) & 2;
    std::array<size_t, 4> ends{};
    for (size_t i = 0; i < n; ++i) {
      const Pointer splitter = low ^ ((low ^ high) & -Pointer(buckets[i] >> 1));
      buckets[i] += sorts_after(pointers[i], splitter) & 1;
      ++ends[buckets[i]];
    }
    ends = {0, ends[0], ends[0] + ends[1], n - ends[3]};
    for (size_t i = 0; i < n; ++i) spare[ends[buckets[i]]++] = pointers[i];
    std::copy_n(spare, n, pointers);
    for (size_t bucket = 0, first = 0; bucket < 4; first = ends[bucket++]) {
      sort(pointers + first, ends[bucket] - first, spare, buckets, levels_left - 1);
    }
  }

 private:
  // The paper's 2CPp swap: a predicate, and two conditional moves of pointers.
  void run_network(Pointer* pointers, size_t n) const {
    for (const auto [low, high] : kNetworks[n]) {
      const Pointer a = pointers[low];
      const Pointer b = pointers[high];
      const Pointer difference = (a ^ b) & sorts_after(a, b);
      pointers[low] = a ^ difference;
      pointers[high] = b ^ difference;
    }
  }

  Compare compare_;
  void* user_;
};

}  // namespace

void sort_by_comparator(std::byte* items, size_t n, size_t item_bytes, Compare compare, void* user,
                        std::byte* scratch) {
  // Ends at once on random keys; three a step make that predictable.
  size_t in_order = 1;
  for (bool descends = false; !descends;) {
    if (in_order >= n) return;
    for (const size_t end = std::min(in_order + (n > 4 ? 3 : 1), n); in_order < end; ++in_order) {
      descends |=
          compare(items + (in_order - 1) * item_bytes, items + in_order * item_bytes, user) > 0;
    }
  }

  auto* const pointers = reinterpret_cast<Pointer*>(scratch);
  const auto first = reinterpret_cast<Pointer>(items);
  for (size_t i = 0; i < n; ++i) pointers[i] = first + i * item_bytes;
  // A good split takes two bits off the size, so this allows twice the levels that it needs.
  PointerSorter(compare, user)
      .sort(pointers, n, pointers + n, reinterpret_cast<uint8_t*>(pointers + 2 * n),
            std::bit_width(n));

  std::byte* const copy = scratch + n * sizeof(Pointer);
  std::memcpy(copy, items, n * item_bytes);
  gather(items, n, item_bytes, [=](size_t i, size_t) { return copy + (pointers[i] - first); });
}

}  // namespace jitsort
