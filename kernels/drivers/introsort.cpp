#include "kernels/drivers/introsort.hpp"

#include "kernels/drivers/scalar_introsort.hpp"
#include "kernels/drivers/screen.hpp"
#include "kernels/portable/shape.hpp"

namespace jitsort {
namespace {

// Without parts, it finishes by insertion.
template <class S>
int introsort(void* data, size_t n, void* context) {
  using Rec = typename S::Rec;
  const auto& self = *static_cast<const Kernel*>(context);
  const S shape(self.rank);
  auto* const items = static_cast<Rec*>(data);
  if (n >= Screen<S>::kFewestItems && Screen(items, n, shape).sort_if_monotonic(nullptr)) return 0;
  scalar_introsort(items, n, shape, self.base_limit, [&](Rec* piece, size_t size) {
    if (self.parts == nullptr) return insertion_sort(piece, size, shape);
    self.parts[0]->sort(piece, size);
  });
  return 0;
}

}  // namespace

Entry introsort_entry(Item item) {
  return visit_shape(item, []<class S>() -> Entry { return introsort<S>; });
}

Kernel last_resort_kernel(Item item, Direction direction) {
  return {.entry = introsort_entry(item),
          .rank = KeyRank(item, direction),
          .base_limit = kMinIntrosortBase};
}

}  // namespace jitsort
