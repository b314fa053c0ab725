// Sorting one array in place. Arguments have been checked, and nothing here fails. A source is that
// of the item which serves the type.
#pragma once

#include "kernels/model/kernel_source.hpp"
#include "kernels/parallel/workers.hpp"

namespace jitsort {

struct Sort {
  using Job = const Kernel;
  static const Operation kOperation;
};

constexpr Slot sort_slot(Item item, Direction direction, SizeRange sizes) {
  return {{&Sort::kOperation, item, direction}, sizes};
}

// For items of the source's own type.
inline void sort_natively(void* data, size_t n, const KernelSource& source) {
  if (n > 1) source.kernel<Sort>(n)->sort(data, n);
}

// For a type that another's kernels serve.
void sort_converted(const ItemLayout& type, void* data, size_t n, const KernelSource& source);

inline void sort_items(const ItemLayout& type, void* data, size_t n, const KernelSource& source) {
  type.form == Form::native ? sort_natively(data, n, source)
                            : sort_converted(type, data, n, source);
}

void sort_items(const ItemLayout& type, void* data, size_t n, const KernelSource& source,
                const Workers& workers);

}  // namespace jitsort
