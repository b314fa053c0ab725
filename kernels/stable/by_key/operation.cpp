#include "kernels/model/operation.hpp"

#include "kernels/model/trial.hpp"
#include "kernels/stable/by_key/two_arrays.hpp"
#include "kernels/stable/stable.hpp"

namespace jitsort {
namespace {

struct ByArgsort {
  static const Family kFamily;
};

void decline(void*, size_t, ByKeyJob&) {}

constinit const Family ByArgsort::kFamily{
    .name = "by-argsort",
    .summary = "leaves every array to the argsort kernel for its size, and a gather",
    .refusal =
        [](const KernelSpec& spec) {
          return generates_code(spec.isa) ? "this family is 'portable'"
                                          : refuse_unless_plain_words(spec);
        },
    .propose =
        [](Candidates& candidates) {
          candidates.add(spec_of(candidates.slot, Isa::portable, ByArgsort{}));
        },
    .bind = [](const KernelSpec&, Kernel& kernel) { kernel.entry = entry_for<decline>; },
};

constexpr std::array kByKeyFamilies{&TwoArrays::kFamily, &ByArgsort::kFamily};

KernelSpec estimate_by_key(const Slot& slot, Isa level) {
  // Beyond this, tags are faster; sooner where keys have no min and max.
  constexpr size_t kWithMinAndMax = 8;
  constexpr size_t kWithout = 4;
  const size_t most_vectors =
      word_bytes(slot.item) == 4 || traits_of(level).has_64_bit_min_max ? kWithMinAndMax : kWithout;
  const unsigned bits = widest_filled_bits(slot, level);
  return bits >= kNarrowestBits && vectors_filled(slot, bits) <= most_vectors
             ? shared_two_arrays(slot, level, bits)
             : spec_of(slot, Isa::portable, ByArgsort{});
}

class ByKeyTrial final : public Trial {
 public:
  using Trial::Trial;

  // Leaves the last array's values.
  void run(const KernelSource& source, const TrialData& data) override {
    const KeyLayout layout = KeyLayout::of_array(layout_of(problem.item), problem.direction);
    values_.resize(data.n + 2);
    for (size_t i = 0; i < data.arrays; ++i) {
      sort_by_key(layout, data.items + i * data.n * layout.stride, {first_value(), layout.stride},
                  data.n, source.finder);
    }
  }

  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) override {
    const size_t bytes = layout_of(problem.item).bytes;
    std::vector<uint32_t> order(data.n);
    for (size_t at = 0; at < data.arrays * data.n * bytes; at += data.n * bytes) {
      // Each value is its index, and the rest is zero.
      values_.assign(data.n + 2, 0);
      for (uint32_t i = 0; i < data.n; ++i) std::memcpy(first_value() + i * bytes, &i, sizeof i);
      run(source, {data.items + at, 1, data.n});
      for (size_t i = 0; i < data.n; ++i) {
        std::memcpy(&order[i], first_value() + i * bytes, sizeof order[i]);
        std::memset(first_value() + i * bytes, 0, sizeof order[i]);
      }
      if (std::ranges::max(values_) != 0 || !is_stable_order(problem, input + at, order))
        return false;
      for (size_t i = 0; i < data.n; ++i) {
        if (std::memcmp(data.items + at + i * bytes, input + at + order[i] * bytes, bytes) != 0)
          return false;
      }
    }
    return true;
  }

 private:
  std::byte* first_value() { return reinterpret_cast<std::byte*>(&values_[1]); }

  std::vector<uint64_t> values_;  // with a margin at both ends
};

}  // namespace

constinit const Operation SortByKey::kOperation{
    .name = "by-key",
    .families = kByKeyFamilies,
    .takes = has_argsort_kernels,
    .most_items = kMostByKeyItems,
    .slot_of = graded_slot_of,
    .served = &served_for<SortByKey>,
    .timed_from = TuningEffort::thorough,
    .estimate = estimate_by_key,
    .trial = make_trial<ByKeyTrial>,
    .builds_on = &Argsort::kOperation,
    .stand_in = stand_in_for_all<entry_for<decline>>,
};

}  // namespace jitsort
