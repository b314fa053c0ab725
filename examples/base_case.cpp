// jitsort as the base case of another sorter, here IPS4o (Debian's libips4o-dev).
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <jitsort/jitsort.hpp>
#include <random>
#include <vector>

using Item = jitsort::Pair<uint64_t, uint64_t>;

struct ByKey {
  bool operator()(const Item& a, const Item& b) const { return a.key < b.key; }
};

static size_t base_cases = 0;

// IPS4o has no hook for this, but it finds an overload that is declared before its header.
namespace ips4o::detail {
inline void baseCaseSort(Item* begin, Item* end, ByKey /*less*/) {
  ++base_cases;
  jitsort::sort(begin, end);
}
}  // namespace ips4o::detail

#include <ips4o.hpp>

int main() try {
  // Base cases come in all sizes. Tuning them together spares each its own first call.
  jitsort::init({.types = {jitsort::type_of<Item>}, .order = jitsort::Order::ascending});

  std::vector<Item> items(1 << 18);
  std::mt19937_64 random;
  for (size_t i = 0; i < items.size(); ++i) items[i] = {random(), i};

  // A faster base case is worth handing more: 64 items, where the default is 16.
  ips4o::sort<ips4o::Config<true, 64>>(items.data(), items.data() + items.size(), ByKey{});

  const bool is_sorted = std::is_sorted(items.begin(), items.end(), ByKey{});
  std::printf("%s, with %zu base cases\n", is_sorted ? "sorted" : "NOT SORTED", base_cases);
  return is_sorted ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
