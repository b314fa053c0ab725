#pragma once

#include "kernels/model/family.hpp"

namespace jitsort {

// One row a lane, and a network without the comparators that cannot change the ranks wanted.
struct RowSelect {
  static const Family kFamily;
};

}  // namespace jitsort
