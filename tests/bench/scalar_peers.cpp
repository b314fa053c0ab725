#include "tests/bench/insertion_sorts.hpp"
#include "tests/bench/sorters.hpp"

#if __has_include(<pdqsort.h>)
#include <pdqsort.h>
#define PEER_PDQSORT
#endif
#if __has_include(<ips4o.hpp>)
#include <ips4o.hpp>
#define PEER_IPS4O
#endif

namespace jitsort::bench {

template <class T>
std::vector<Sorter<T>> scalar_peers() {
  constexpr auto kStandard = [](T* data, size_t n) { std::sort(data, data + n, KeyLess{}); };
  std::vector<Sorter<T>> peers{{"std::sort", sort_each<T, kStandard>},
                               {"insertion", sort_each<T, insertion_pop<T>>}};
#ifdef PEER_PDQSORT
  constexpr auto kPdq = [](T* data, size_t n) { pdqsort_branchless(data, data + n, KeyLess{}); };
  peers.push_back({"pdqsort", sort_each<T, kPdq>});
#endif
#ifdef PEER_IPS4O
  constexpr auto kIps4o = [](T* data, size_t n) { ips4o::sort(data, data + n, KeyLess{}); };
  peers.push_back({"IPS4o", sort_each<T, kIps4o>});
#endif
  return peers;
}

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a type.
#define INSTANTIATE(T) template std::vector<Sorter<T>> scalar_peers<T>();
JITSORT_BENCH_TYPES(INSTANTIATE)
#undef INSTANTIATE

std::vector<PeerVersion> scalar_peer_versions() {
  std::vector<PeerVersion> versions{{"std::sort", "compiler " __VERSION__},
                                    {"insertion", "built in"},
                                    {"pdqsort", ""},
                                    {"IPS4o", ""},
                                    {"StringZilla", ""}};
#ifdef PEER_PDQSORT
  versions[2].version = "system header, branchless";
#endif
#ifdef PEER_IPS4O
  versions[3].version = "system header, sequential";
#endif
#ifdef PEER_STRINGZILLA_VERSION
  versions[4].version = PEER_STRINGZILLA_VERSION;
#endif
  return versions;
}

}  // namespace jitsort::bench
