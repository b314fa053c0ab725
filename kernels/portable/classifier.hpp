#pragma once

#include "kernels/kernel.hpp"

namespace jitsort {

// The Register Sample Sort classifier in plain C++; its context is a Buckets.
Entry portable_classifier(Item item, unsigned block);

}  // namespace jitsort
