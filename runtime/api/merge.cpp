// The C function that merges two sorted arrays.
#include "kernels/merge/merge.hpp"

#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

jitsort_status jitsort_merge(const void* first, size_t first_n, const void* second, size_t second_n,
                             void* out, jitsort_type type, jitsort_flags flags) {
  return guarded([&] {
    constexpr std::array kNames{"the first array", "the second array"};
    const ItemLayout& items = checked_type(type);
    const Direction direction = checked_direction(flags);
    check_array(first, first_n, items, kNames[0]);
    check_array(second, second_n, items, kNames[1]);
    check_array(out, first_n + second_n, items, "out");
    const Bytes output{out, (first_n + second_n) * items.bytes, "out"};
    check_apart({first, first_n * items.bytes, kNames[0]}, output);
    check_apart({second, second_n * items.bytes, kNames[1]}, output);
    const std::optional<Descent> descent = merge_if_sorted(
        items, {static_cast<const std::byte*>(first), first_n},
        {static_cast<const std::byte*>(second), second_n}, out, kernels_for(items, direction));
    if (!descent) return;
    refuse([name = kNames[descent->run], index = descent->index, direction] {
      return concat(name, " is not in ",
                    direction == Direction::ascending ? "ascending" : "descending", " order: item ",
                    index, " sorts after item ", index + 1);
    });
  });
}
