#include "kernels/top_k/in_place.hpp"

#include "kernels/memory/scratch.hpp"
#include "kernels/top_k/running_top_k.hpp"
#include "kernels/top_k/when_to_stream.hpp"

namespace jitsort {
namespace {

[[gnu::noinline]] bool try_in_place(TopKRequest request, std::byte* data,
                                    const KernelFinder& finder) {
  const size_t n = request.longest_chunk;
  const size_t word_bytes = request.type.bytes;
  // The minima of the blocks get half of the scratch memory.
  request.longest_chunk =
      std::min(n, kStackScratchBytes / 2 * kSieveBlockBytes >> 2 * std::countr_zero(word_bytes));
  alignas(64) std::array<std::byte, kStackScratchBytes> scratch;
  RunningTopK top(request, finder, scratch.data(), data);
  if (top.scratch_bytes() > scratch.size()) return false;
  if (!is_known_to_be_in_order(request.type, data, n, top.with_sieve())) {
    top.add(data, n, 0);
    top.finish_in_place();
  }
  return true;
}

}  // namespace

bool try_to_sort_top_k(const ItemLayout& type, void* data, size_t n, size_t k,
                       const KernelSource& source) {
  const TopKRequest request{type, source.direction, k, false, false, n};
  // A partition in place is as fast as a copy of the keys.
  return !request.copies_keys() && streaming_pays(request) &&
         try_in_place(request, static_cast<std::byte*>(data), source.finder);
}

}  // namespace jitsort
