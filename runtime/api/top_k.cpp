// The C functions of the top-k accumulator.
#include <optional>

#include "kernels/top_k/running_top_k.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/table_finder.hpp"

using namespace jitsort;

struct jitsort_top_k {
  explicit jitsort_top_k(const TopKRequest& its_request) : request(its_request) {
    if (request.k == 0) return;
    scratch = HeapScratch(RunningTopK::scratch_bytes(request));
    top.emplace(request, kTableFinder, scratch.data());
  }

  TopKRequest request;
  HeapScratch scratch;
  std::optional<RunningTopK> top;  // absent if k is 0
};

namespace {

std::string text_of_order(const TopKRequest& request) {
  return concat(request.type.name, ' ', kDirections[static_cast<size_t>(request.direction)].name);
}

void check_mergeable(const TopKRequest& own, const TopKRequest& other) {
  if (own.type.id != other.type.id || own.direction != other.direction) {
    throw BadArgument(concat("an accumulator of ", text_of_order(own), " cannot take in one of ",
                             text_of_order(other)));
  }
  if (other.k < own.k) {
    throw BadArgument(concat("an accumulator with k = ", own.k, " cannot take in one with k = ",
                             other.k, ", which may have dropped items that count"));
  }
}

}  // namespace

jitsort_status jitsort_top_k_create(size_t k, jitsort_type type, jitsort_flags flags,
                                    jitsort_top_k** accumulator) {
  return guarded([&] {
    *checked_pointer(accumulator, "accumulator") = nullptr;
    const ItemLayout& items = checked_type(type);
    // Far more than an item takes, so that no sum of sizes overflows.
    constexpr size_t kMostBytesPerItem = 1024;
    check_count(k, kMostBytesPerItem, "k");
    *accumulator = new jitsort_top_k({items, checked_direction(flags), k});
  });
}

void jitsort_top_k_destroy(jitsort_top_k* accumulator) { delete accumulator; }

jitsort_status jitsort_top_k_add(jitsort_top_k* accumulator, const void* data, size_t n,
                                 uint64_t first_index) {
  return guarded([&] {
    check_array(data, n, checked_pointer(accumulator, "accumulator")->request.type);
    if (n != 0 && n - 1 > UINT64_MAX - first_index)
      throw BadArgument(concat(n, " indices from ", first_index, " on do not fit in 64 bits"));
    if (accumulator->top) accumulator->top->add(data, n, first_index);
  });
}

jitsort_status jitsort_top_k_merge(jitsort_top_k* accumulator, const jitsort_top_k* other) {
  return guarded([&] {
    check_mergeable(checked_pointer(accumulator, "accumulator")->request,
                    checked_pointer(other, "other")->request);
    if (accumulator == other) throw BadArgument("an accumulator cannot take in itself");
    if (accumulator->top && other->top) accumulator->top->merge(*other->top);
  });
}

jitsort_status jitsort_top_k_get(const jitsort_top_k* accumulator, void* out, uint64_t* indices,
                                 size_t* count) {
  return guarded([&] {
    TopKRequest request = checked_pointer(accumulator, "accumulator")->request;
    checked_pointer(count, "count");
    request.k = accumulator->top ? accumulator->top->size() : 0;
    request.longest_chunk = 0;
    const size_t items = out != nullptr ? request.k : 0;
    check_array(out, items, request.type, "out");
    checked_indices(indices, indices != nullptr ? request.k : 0, JITSORT_U64, 0,
                    {out, items * request.type.bytes, "out"});
    if (request.k != 0 && (out != nullptr || indices != nullptr)) {
      // A copy is put in order, since other threads may be reading the accumulator too.
      with_scratch(RunningTopK::scratch_bytes(request), [&](std::byte* scratch) {
        RunningTopK copy(request, kTableFinder, scratch);
        copy.merge(*accumulator->top);
        copy.finish(out, {indices, true});
      });
    }
    *count = request.k;
  });
}
