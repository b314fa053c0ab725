// OneArrayRepeat and ArrayInRow.
#include "tests/bench/paper/variants.hpp"

namespace jitsort::bench {
namespace {

// Every array is sorted in one and the same place, which it is copied to and from item by item.
template <Sort kSort>
struct InOnePlace {
  static void run(const Batch& batch) {
    static std::array<Kv64, 16> place;
    const auto copy = [](const Kv64* from, size_t n, Kv64* to) {
      for (size_t i = 0; i < n; ++i) {
        // Word by word, as a generator would fill it and a check would read it.
        to[i].key = static_cast<const volatile uint64_t&>(from[i].key);
        to[i].value = static_cast<const volatile uint64_t&>(from[i].value);
      }
    };
    auto* items = static_cast<Kv64*>(batch.data);
    for (const uint32_t n : batch.sizes) {
      copy(items, n, place.data());
      kSort(place.data(), n);
      copy(place.data(), n, items);
      items += n;
    }
  }
};

void leave_as_it_is(Kv64*, size_t) {}

template <Sort kSort>
struct SideBySide {
  static void run(const Batch& batch) { sort_each<Kv64, kSort>(batch); }
};

}  // namespace

Experiment one_array_repeat(const Setup& setup) {
  const std::vector<Variant> variants = small_sorters<InOnePlace>(setup);
  Experiment experiment = experiment_of("OneArrayRepeat", variants);
  for (size_t n = 2; n <= 16; ++n)
    measure(experiment, variants, n, setup.measures, setup.meter, InOnePlace<leave_as_it_is>::run);
  return experiment;
}

// One long buffer has a stretch for each measure of each variant. It is written from start to end
// and then sorted in that order, so all of it passes through the caches between the two.
Experiment array_in_row(const Setup& setup) {
  constexpr size_t kMeasuresPerPass = 8;
  const std::vector<Variant> variants = small_sorters<SideBySide>(setup);
  Experiment experiment = experiment_of("ArrayInRow", variants);
  const size_t stretches = kMeasuresPerPass * variants.size();
  const size_t stretch = setup.uncached_bytes / sizeof(Kv64) / stretches + 16;
  std::vector<Kv64> buffer(stretches * stretch);
  Random random;
  for (size_t n = 2; n <= 16; ++n) {
    const std::vector<uint32_t> sizes(stretch / n, static_cast<uint32_t>(n));
    for (int pass = 0; pass <= setup.measures / 50; ++pass) {
      std::vector<std::vector<Kv64>> inputs;
      for (size_t i = 0; i < kMeasuresPerPass; ++i)
        inputs.push_back(draw_items<Kv64>(sizes, Keys::random, random));
      const auto input_of = [&](size_t i) -> const std::vector<Kv64>& {
        return inputs[i / variants.size()];
      };
      for (size_t i = 0; i < stretches; ++i) std::ranges::copy(input_of(i), &buffer[i * stretch]);
      for (size_t i = 0; i < stretches; ++i) {
        const Variant& variant = variants[i % variants.size()];
        if (variant.prepare) variant.prepare();
        const double cost = setup.meter([&] {
          variant.sort_batch({&buffer[i * stretch], nullptr, sizes});
        });
        experiment.series[i % variants.size()].samples[n].push_back(
            cost / static_cast<double>(sizes.size()));
        if (!is_sorted_copy<Kv64>({&buffer[i * stretch], stretch}, input_of(i), sizes))
          throw std::logic_error(variant.name + " gave a wrong result");
      }
    }
  }
  return experiment;
}

}  // namespace jitsort::bench
