// The contestants.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "tests/bench/workload.hpp"

namespace jitsort::bench {

// Each peer gets pairs in the layout that it wants. The conversion is not timed.
enum class Layout { key_first, value_first, two_arrays };

// The arrays to sort. With two_arrays, `data` holds all keys and `values` all values.
struct Batch {
  void* data;
  void* values;
  std::span<const uint32_t> sizes;
  const uint32_t* offsets = nullptr;  // the running sum of the sizes
  bool just_written = false;
};

template <class T>
struct Sorter {
  std::string name;
  void (*sort_batch)(const Batch&);
  Layout layout = Layout::key_first;
  std::function<void()> prepare{};  // runs before each timing
};

inline constexpr size_t kMostJustWritten = 1024;

// A field at a time, as a program would compute the items and then use them. Volatile, or the
// compiler would copy whole vectors.
template <class T>
void copy_item_by_item(const volatile T* from, size_t n, volatile T* to) {
  for (size_t i = 0; i < n; ++i) {
    if constexpr (!std::is_arithmetic_v<T>) {
      to[i].key = from[i].key;
      to[i].value = from[i].value;
    } else {
      to[i] = from[i];
    }
  }
}

// The loop is compiled with each sorter, so those that are templates get inlined, as for any user.
template <class T, auto kSort>
void sort_each(const Batch& batch) {
  T* data = static_cast<T*>(batch.data);
  if (batch.just_written) {
    alignas(64) std::array<T, kMostJustWritten> local;
    for (const uint32_t n : batch.sizes) {
      copy_item_by_item(data, n, local.data());
      kSort(local.data(), n);
      copy_item_by_item(local.data(), n, data);
      data += n;
    }
    return;
  }
  for (const uint32_t n : batch.sizes) {
    kSort(data, n);
    data += n;
  }
}

template <class T>
Sorter<T> our_sorter(const std::string& forced_kernel = "") {
  constexpr auto kSort = [](T* data, size_t n) { jitsort::sort(data, n); };
  if (forced_kernel.empty()) return {"jitsort", sort_each<T, kSort>};
  return {forced_kernel, sort_each<T, kSort>, Layout::key_first, [=] { force(forced_kernel); }};
}

template <class T>
Sorter<T> our_segments() {
  return {"jitsort", [](const Batch& batch) {
            sort_segments(static_cast<T*>(batch.data), batch.offsets, batch.sizes.size());
          }};
}

template <class T>
std::vector<Sorter<T>> scalar_peers();
template <class T>
std::vector<Sorter<T>> vector_peers();

struct PeerVersion {
  std::string name;
  std::string version;  // empty: not installed
};
std::vector<PeerVersion> scalar_peer_versions();
std::vector<PeerVersion> vector_peer_versions();

// May start the program again, because x86-simd-sort reads its setting as it loads.
void hold_peers_to_avx2(char** argv);
void hold_highway_to_avx2();

}  // namespace jitsort::bench
