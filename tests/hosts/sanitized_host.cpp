// ./run test-sanitizers builds this with each of Clang's sanitizers, against the ordinary library.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <jitsort/jitsort.hpp>
#include <random>
#include <thread>
#include <vector>

int main() try {
  std::atomic<int> faults = 0;
  const auto work = [&] {
    std::minstd_rand random;
    for (const size_t n : {7, 100, 5000, 300'000}) {
      std::vector<unsigned> keys(n);
      for (unsigned& key : keys) key = static_cast<unsigned>(random());
      const std::vector<size_t> order = jitsort::argsort(keys);
      const unsigned median = jitsort::median_rows(keys, n)[0];
      std::vector<unsigned> compared = keys;
      jitsort::sort(compared, std::less<>());
      const unsigned least = keys[order[0]];
      jitsort::sort(keys, jitsort::Threads{2});
      faults += std::is_sorted(keys.begin(), keys.end()) && keys == compared && keys[0] == least &&
                        keys[(n - 1) / 2] == median
                    ? 0
                    : 1;
    }
  };
  std::thread one(work);
  std::thread other(work);
  one.join();
  other.join();
  return faults;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
