// Times sorters on the same fresh inputs, in turn, and checks what they return.
#pragma once

#include <chrono>
#include <memory>
#include <numeric>
#include <stdexcept>

#include "tests/bench/disturb.hpp"
#include "tests/bench/sorters.hpp"

namespace jitsort::bench {

template <class Action>
double nanoseconds_of(Action action) {
  const auto start = std::chrono::steady_clock::now();
  action();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}

// A copy of the input in one sorter's layout. It starts on a cache line.
template <class T>
class Arena {
 public:
  void load(const std::vector<T>& items, Layout layout) {
    layout_ = IsPair<T> ? layout : Layout::key_first;
    count_ = items.size();
    lines_.resize(count_ * sizeof(T) / sizeof(Line) + 3);
    for (size_t i = 0; i < count_; ++i) {
      *key_at(i) = key_of(items[i]);
      if constexpr (IsPair<T>) *value_at(i) = items[i].value;
    }
  }

  [[nodiscard]] Batch batch(size_t first, std::span<const uint32_t> sizes) {
    if constexpr (IsPair<T>) {
      if (layout_ == Layout::two_arrays) return {key_at(first), value_at(first), sizes};
    }
    return {reinterpret_cast<T*>(lines_.data()) + first, nullptr, sizes};
  }

  void store(std::vector<T>& items) {
    items.resize(count_);
    for (size_t i = 0; i < count_; ++i) {
      key_of(items[i]) = *key_at(i);
      if constexpr (IsPair<T>) items[i].value = *value_at(i);
    }
  }

 private:
  struct alignas(64) Line {
    std::array<std::byte, 64> bytes;
  };

  KeyOf<T>* key_at(size_t i) {
    auto* const words = reinterpret_cast<KeyOf<T>*>(lines_.data());
    if (!IsPair<T> || layout_ == Layout::two_arrays) return words + i;
    return words + 2 * i + (layout_ == Layout::value_first ? 1 : 0);
  }

  auto* value_at(size_t i) {
    static_assert(sizeof(T::value) == sizeof(T::key));
    auto* const words = reinterpret_cast<decltype(T::value)*>(lines_.data());
    if (layout_ == Layout::two_arrays) return words + (count_ + 15) / 16 * 16 + i;
    return words + 2 * i + (layout_ == Layout::value_first ? 0 : 1);
  }

  std::vector<Line> lines_;
  Layout layout_ = Layout::key_first;
  size_t count_ = 0;
};

template <class T>
bool is_sorted_copy(std::span<const T> output, std::span<const T> input,
                    std::span<const uint32_t> sizes) {
  for (size_t first = 0; const uint32_t n : sizes) {
    const std::span<const T> array = output.subspan(first, n);
    if (!std::ranges::is_sorted(array, KeyLess{}) ||
        fingerprint(array) != fingerprint(input.subspan(first, n))) {
      return false;
    }
    first += n;
  }
  return true;
}

template <class T>
void check_output(const Sorter<T>& sorter, Arena<T>& arena, const std::vector<T>& input,
                  std::span<const uint32_t> sizes) {
  std::vector<T> output;
  arena.store(output);
  if (!is_sorted_copy<T>(output, input, sizes))
    throw std::logic_error(sorter.name + " gave a wrong result for " + name(type_of<T>));
}

// The mean of the middle half: a cold call has no best case, and interrupts make outliers.
inline double interquartile_mean(std::vector<double> samples) {
  std::ranges::sort(samples);
  const auto quarter = static_cast<ptrdiff_t>(samples.size() / 4);
  return std::accumulate(samples.begin() + quarter, samples.end() - quarter, 0.0) /
         static_cast<double>(samples.size() - 2 * quarter);
}

// Appends the time of each call alone, less that of reading the clock.
template <class T>
void time_cold_calls(const Sorter<T>& sorter, Arena<T>& arena, std::span<const uint32_t> sizes,
                     Random& random, std::vector<double>& samples) {
  std::vector<double> idle(15);
  for (double& ns : idle) ns = nanoseconds_of([] {});
  const double clock_ns = interquartile_mean(idle);
  for (size_t i = 0, first = 0; i < sizes.size(); first += sizes[i++]) {
    const Batch batch = arena.batch(first, sizes.subspan(i, 1));
    disturb_front_end(random());
    nanoseconds_of([] {});  // the clock's own code is not what is meant to be cold
    samples.push_back(nanoseconds_of([&] { sorter.sort_batch(batch); }) - clock_ns);
  }
}

// Nanoseconds per array for each sorter: the best round, or for cold calls their typical time.
// The first sorter runs every round; another stops once it is clearly not the fastest of the rest.
template <class T>
std::vector<double> time_sorters(const std::vector<Sorter<T>>& sorters, const Workload& workload,
                                 int rounds = 7) {
  static Random random;
  std::vector<double> ns(sorters.size(), std::numeric_limits<double>::infinity());
  std::vector<std::vector<double>> cold_samples(sorters.size());
  Arena<T> arena;
  for (int round = 0; round < rounds; ++round) {
    const std::vector<uint32_t> sizes = draw_sizes(workload, sizeof(T), random);
    std::vector<uint32_t> offsets{0};
    std::partial_sum(sizes.begin(), sizes.end(), std::back_inserter(offsets));
    const std::vector<T> input = draw_items<T>(sizes, workload.keys, random);
    const double best_rival = *std::min_element(ns.begin() + (ns.size() > 1 ? 1 : 0), ns.end());
    for (size_t turn = 0; turn < sorters.size(); ++turn) {
      const size_t i = (turn + round) % sorters.size();  // each gets to go first
      const Sorter<T>& sorter = sorters[i];
      if (i > 0 && round >= 2 && ns[i] > 2 * best_rival) continue;
      if (sorter.prepare) sorter.prepare();
      arena.load(input, sorter.layout);
      if (workload.cold) {
        time_cold_calls(sorter, arena, sizes, random, cold_samples[i]);
        ns[i] = interquartile_mean(cold_samples[i]);
      } else {
        Batch batch = arena.batch(0, sizes);
        batch.offsets = offsets.data();
        batch.just_written = workload.just_written;
        const double total = nanoseconds_of([&] { sorter.sort_batch(batch); });
        ns[i] = std::min(ns[i], total / static_cast<double>(sizes.size()));
      }
      check_output(sorter, arena, input, sizes);
    }
  }
  return ns;
}

}  // namespace jitsort::bench
