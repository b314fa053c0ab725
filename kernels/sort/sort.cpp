#include "kernels/sort/sort.hpp"

#include "kernels/sort/byte_keys.hpp"
#include "kernels/sort/quicksort/quicksort.hpp"
#include "kernels/sort/wide_keys.hpp"

namespace jitsort {
namespace {

template <class SortNatively>
void sort_in_its_form(const ItemLayout& type, void* data, size_t n, const KernelSource& source,
                      SortNatively sort_own_items) {
  if (n < 2) return;
  switch (type.form) {
    case Form::native: return sort_own_items(data, n);
    case Form::widened: return sort_byte_keys(data, n, source);
    case Form::split: return sort_wide_keys(data, n, sort_own_items);
  }
}

}  // namespace

void sort_converted(const ItemLayout& type, void* data, size_t n, const KernelSource& source) {
  sort_in_its_form(type, data, n, source,
                   [&](void* items, size_t count) { sort_natively(items, count, source); });
}

void sort_items(const ItemLayout& type, void* data, size_t n, const KernelSource& source,
                const Workers& workers) {
  sort_in_its_form(type, data, n, source, [&](void* items, size_t count) {
    sort_on_threads(items, count, source.item, *source.kernel<Sort>(count), workers);
  });
}

}  // namespace jitsort
