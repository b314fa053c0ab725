// Sort kernels chosen by rule, for the base cases of other kernels and for the `estimate` effort.
#pragma once

#include "kernels/sort/sort.hpp"

namespace jitsort {

KernelSpec estimate_sort(const Slot& slot, Isa level);

// For a range that no single network serves. It is refused if the range goes too high.
KernelSpec estimate_any_size_sort(const Slot& slot, Isa level);

// Sorts this many tags, ascending.
KernelSpec estimate_tag_sort(Item tags, SizeRange sizes, Isa level);

// For the rare inputs that a vector kernel passes on: little code, for any size to 16 KiB.
KernelSpec standby_sort(const KernelSpec& caller);

}  // namespace jitsort
