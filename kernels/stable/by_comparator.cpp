#include "kernels/stable/by_comparator.hpp"

#include <bit>
#include <cstdint>

#include "kernels/networks/construct.hpp"
#include "kernels/sort/simple_sorts.hpp"
#include "kernels/stable/gather.hpp"

namespace jitsort {
namespace {

using Pointer = uintptr_t;

// NOLINTNEXTLINE(performance-no-int-to-ptr)
const void* address(Pointer pointer) { return reinterpret_cast<const void*>(pointer); }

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
    const int answer = compare_(address(a ^ difference), address(b ^ difference), user_);
    return -Pointer{answer > 0} ^ is_reversed;
  }

  // The pointers are in the order of their addresses. `spare` has room for as many.
  void sort(Pointer* pointers, size_t n, Pointer* spare, unsigned levels_left) const {
    if (n <= kMaxScalarWires) return run_network(pointers, n);
    if (levels_left == 0)
      return heap_sort(pointers, n, [&](Pointer a, Pointer b) { return sorts_after(b, a) != 0; });

    // A larger sample splits better, and costs comparisons itself.
    constexpr size_t kFewestForSevenSamples = 48;
    constexpr size_t kFewestForFifteenSamples = 256;
    const size_t quarter = n < kFewestForSevenSamples ? 1 : n < kFewestForFifteenSamples ? 2 : 4;
    std::array<Pointer, kMaxScalarWires> sample;
    const size_t size = 4 * quarter - 1;
    const size_t stride = n >> std::countr_zero(4 * quarter);
    for (size_t i = 0; i < size; ++i)
      sample[i] = pointers[i * stride + (stride * (i * 167 % 256) >> 8)];
    run_network(sample.data(), size);

    const auto [low_end, high_start] = split(pointers, n, sample[2 * quarter - 1], spare);
    const auto finish_half = [&](Pointer* half, size_t count, Pointer splitter) {
      const auto [end, start] =
          count > kMaxScalarWires ? split(half, count, splitter, spare) : std::array{count, count};
      sort(half, end, spare, levels_left - 1);
      sort(half + start, count - start, spare, levels_left - 1);
    };
    finish_half(pointers, low_end, sample[quarter - 1]);
    finish_half(pointers + high_start, n - high_start, sample[3 * quarter - 1]);
  }

 private:
  // Classifying by one splitter at a time means that no call waits for the answer of the one
  // before. Returns where the first bucket ends and the second starts; the splitter lies between,
  // unless the comparator has contradicted itself and sent it elsewhere.
  std::array<size_t, 2> split(Pointer* pointers, size_t n, Pointer splitter, Pointer* spare) const {
    const Compare compare = compare_;
    void* const user = user_;
    Pointer* left = pointers;
    Pointer* right = spare;
    const auto append = [&](Pointer item, bool goes_right) {
      *left = *right = item;
      right += size_t{goes_right};
      left += size_t{!goes_right};
    };
    const Pointer* next = pointers;
    const Pointer* const end = pointers + n;
    for (; next != end && *next < splitter; ++next)
      append(*next, compare(address(*next), address(splitter), user) > 0);
    const bool is_here = next != end && *next == splitter;
    for (next += is_here ? 1 : 0; next != end; ++next)
      append(*next, compare(address(splitter), address(*next), user) <= 0);
    const size_t first_end = left - pointers;
    if (is_here) *left++ = splitter;
    std::copy(spare, right, left);
    return {first_end, static_cast<size_t>(left - pointers)};
  }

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
  PointerSorter(compare, user).sort(pointers, n, pointers + n, std::bit_width(n));

  std::byte* const copy = scratch + n * sizeof(Pointer);
  std::memcpy(copy, items, n * item_bytes);
  gather(items, n, item_bytes, [=](size_t i, size_t) { return copy + (pointers[i] - first); });
}

}  // namespace jitsort
