// What can be done to the items of any public type. Arguments have been checked, and nothing here
// fails. The source is that of the item which serves the type.
#pragma once

#include "kernels/drivers/batches.hpp"
#include "kernels/item_type.hpp"

namespace jitsort {

struct Drivers {
  void (*sort)(void* data, size_t n, KernelSource& source);
  void (*select)(void* data, size_t n, size_t k, KernelSource& source);  // k < n
  void (*sort_rows)(const Matrix& matrix, KernelSource& source);
  void (*sort_columns)(const Matrix& matrix, KernelSource& source);
  void (*sort_segments)(void* data, const Offsets& offsets, KernelSource& source);
  // With a row-select kernel. False, with nothing done, if there is none for this shape.
  bool (*select_in_lanes)(const Matrix& matrix, Ranks ranks, void* out, KernelSource& source);
};

extern const Drivers kNativeDrivers, kWidenedDrivers, kSplitDrivers;

inline const Drivers& drivers_of(const ItemType& type) {
  if (type.form == Form::native) return kNativeDrivers;
  return type.form == Form::widened ? kWidenedDrivers : kSplitDrivers;
}

// Puts the items of these ranks in place, in order, and the others on their side of them.
void sort_ranks(const ItemType& type, void* data, size_t n, Ranks ranks, KernelSource& source);

// Writes each row's items of these ranks to `out`, back to back. `scratch` holds a row.
void select_from_rows(const ItemType& type, const Matrix& matrix, Ranks ranks, void* out,
                      std::byte* scratch, KernelSource& source);

}  // namespace jitsort
