#pragma once

#include "runtime/arrays.hpp"

namespace jitsort {

// The arguments have been checked, and some array has items.
void sort_each(void* data, const Arrays& arrays, const ItemType& type, Direction direction,
               const Workers& workers);

}  // namespace jitsort
