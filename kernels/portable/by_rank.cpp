#include "kernels/portable/networks.hpp"
#include "kernels/shape.hpp"

namespace jitsort {
namespace {

template <class S>
int sort_by_rank(void* data, size_t n, void* context) {
  const auto& self = *static_cast<const Kernel*>(context);
  const S shape(self.rank);
  auto* const items = static_cast<typename S::Rec*>(data);
  for (size_t i = 0; i < n; ++i) items[i].key = shape.rank_of(items[i]);
  self.parts[0]->sort(items, n);
  for (size_t i = 0; i < n; ++i) items[i].key = shape.key_of(items[i].key);
  return 0;
}

}  // namespace

Entry by_rank_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return sort_by_rank<S>; });
}

}  // namespace jitsort
