#include "kernels/model/shape.hpp"
#include "kernels/sort/network/portable.hpp"
#include "kernels/sort/sort.hpp"

namespace jitsort {
namespace {

template <class S>
void sort_by_ordinal(typename S::Rec* items, size_t n, const Kernel& self) {
  constexpr Part<Sort> kSortOrdinals{0};
  const S shape(self.ordinals);
  for (size_t i = 0; i < n; ++i) items[i].key = shape.ordinal_of(items[i]);
  self.part(kSortOrdinals)->sort(items, n);
  for (size_t i = 0; i < n; ++i) items[i].key = shape.key_of(items[i].key);
}

}  // namespace

Entry by_ordinal_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return entry_for<sort_by_ordinal<S>>; });
}

}  // namespace jitsort
