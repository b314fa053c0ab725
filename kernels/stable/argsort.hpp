// The operation that all stable sorts rest on: the indices of one array's keys, in sorted order.
#pragma once

#include <cstddef>
#include <span>

#include "kernels/model/spec.hpp"

namespace jitsort {

// An argsort kernel's `data` is the keys, of which there are at most kMostTaggedAtOnce.
struct ArgsortJob {
  const Kernel* self;
  void* order;
  size_t is_wide;      // non-zero: indices have 64 bits, not 32
  std::byte* scratch;  // of argsort_scratch_bytes; canonical keys may lie at its start
};

struct Argsort {
  using Job = const ArgsortJob;
  static const Operation kOperation;
};

constexpr bool has_argsort_kernels(Item item) {
  return has_kernels(item) && !is_pair(item) && layout_of(item).bytes >= 4;
}

inline const char* refuse_unless_plain_words(const KernelSpec& spec) {
  return has_argsort_kernels(spec.item) ? nullptr : "this family takes plain keys of 32 or 64 bits";
}

// Whether `order` is the one that a stable sort gives these keys.
bool is_stable_order(const Problem& problem, const std::byte* keys,
                     std::span<const uint32_t> order);

}  // namespace jitsort
