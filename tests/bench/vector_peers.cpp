#include <unistd.h>

#include <cstdlib>
#include <system_error>

#include "tests/bench/sorters.hpp"

#ifdef PEER_DJBSORT_VERSION
#include <djbsort.h>
#endif
#ifdef PEER_HIGHWAY_VERSION
#include <hwy/contrib/sort/vqsort.h>
#include <hwy/per_target.h>
#include <hwy/targets.h>
#endif
#ifdef PEER_X86_SIMD_SORT_VERSION
#include <x86simdsort.h>
#endif

namespace jitsort::bench {
namespace {

template <class T>
void add_vqsort([[maybe_unused]] std::vector<Sorter<T>>& peers) {
#ifdef PEER_HIGHWAY_VERSION
  using Native = std::conditional_t<std::is_same_v<T, Kv32>, hwy::K32V32,
                                    std::conditional_t<std::is_same_v<T, Kv64>, hwy::K64V64, T>>;
  if constexpr (!IsPair<Native> || !std::is_same_v<Native, T>) {
    constexpr auto kSort = [](Native* data, size_t n) {
      hwy::VQSort(data, n, hwy::SortAscending());
    };
    peers.push_back({"VQSort", sort_each<Native, kSort>, Layout::value_first});
  }
#endif
}

#ifdef PEER_X86_SIMD_SORT_VERSION
template <class Key, class Value>
void sort_keys_and_values(const Batch& batch) {
  auto* keys = static_cast<Key*>(batch.data);
  auto* values = static_cast<Value*>(batch.values);
  alignas(64) std::array<Key, kMostJustWritten> local_keys;
  alignas(64) std::array<Value, kMostJustWritten> local_values;
  for (const uint32_t n : batch.sizes) {
    if (batch.just_written) {
      copy_item_by_item(keys, n, local_keys.data());
      copy_item_by_item(values, n, local_values.data());
      x86simdsort::keyvalue_qsort(local_keys.data(), local_values.data(), n);
      copy_item_by_item(local_keys.data(), n, keys);
      copy_item_by_item(local_values.data(), n, values);
    } else {
      x86simdsort::keyvalue_qsort(keys, values, n);
    }
    keys += n;
    values += n;
  }
}
#endif

template <class T>
void add_x86_simd_sort([[maybe_unused]] std::vector<Sorter<T>>& peers) {
#ifdef PEER_X86_SIMD_SORT_VERSION
  if constexpr (IsPair<T>) {
    peers.push_back(
        {"x86-simd-sort", sort_keys_and_values<KeyOf<T>, decltype(T::value)>, Layout::two_arrays});
  } else {
    constexpr auto kSort = [](T* data, size_t n) { x86simdsort::qsort(data, n); };
    peers.push_back({"x86-simd-sort", sort_each<T, kSort>});
  }
#endif
}

template <class T>
void add_djbsort([[maybe_unused]] std::vector<Sorter<T>>& peers) {
#ifdef PEER_DJBSORT_VERSION
  if constexpr (std::is_same_v<T, int32_t>)
    peers.push_back({"djbsort", sort_each<T, djbsort_int32>});
  if constexpr (std::is_same_v<T, int64_t>)
    peers.push_back({"djbsort", sort_each<T, djbsort_int64>});
#endif
}

}  // namespace

template <class T>
std::vector<Sorter<T>> vector_peers() {
  std::vector<Sorter<T>> peers;
  add_vqsort(peers);
  add_x86_simd_sort(peers);
  add_djbsort(peers);
  return peers;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a type.
#define INSTANTIATE(T) template std::vector<Sorter<T>> vector_peers<T>();
JITSORT_BENCH_TYPES(INSTANTIATE)
#undef INSTANTIATE

std::vector<PeerVersion> vector_peer_versions() {
  std::vector<PeerVersion> versions{{"VQSort", ""}, {"x86-simd-sort", ""}, {"djbsort", ""}};
#ifdef PEER_HIGHWAY_VERSION
  versions[0].version = "Highway " PEER_HIGHWAY_VERSION ", ";
  versions[0].version += hwy::TargetName(hwy::DispatchedTarget());
#endif
#ifdef PEER_X86_SIMD_SORT_VERSION
  versions[1].version = PEER_X86_SIMD_SORT_VERSION;
  if (std::getenv("XSS_DISABLE_AVX512") != nullptr) versions[1].version += ", without AVX-512";
#endif
#ifdef PEER_DJBSORT_VERSION
  versions[2].version = PEER_DJBSORT_VERSION;
#endif
  return versions;
}

void hold_peers_to_avx2(char** argv) {
  if (std::getenv("XSS_DISABLE_AVX512") == nullptr) {
    setenv("XSS_DISABLE_AVX512", "1", 1);
    execv("/proc/self/exe", argv);
    throw std::system_error(errno, std::generic_category(), "cannot restart the benchmark");
  }
  hold_highway_to_avx2();
}

void hold_highway_to_avx2() {
#ifdef PEER_HIGHWAY_VERSION
  hwy::DisableTargets(HWY_AVX2 - 1);  // better targets have lower bits
  hwy::GetChosenTarget().Update(hwy::SupportedTargets());
#endif
}

}  // namespace jitsort::bench
