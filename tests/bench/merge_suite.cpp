// merge, its check of the order included, against std::merge.
#include "tests/bench/operation_race.hpp"

namespace jitsort::bench {
namespace {

constexpr double kMergeTarget = 4;

// Each array of n is a long run and a short one.
template <class T>
Json race_merges(size_t n, size_t shorter, Keys keys) {
  static Random random;
  const size_t longer = n - shorter;
  const std::vector<uint32_t> sizes = draw_sizes({n, n}, sizeof(T), random);
  std::vector<T> in;
  std::vector<T> out(n * sizes.size());
  std::vector<T> expected = out;
  const auto on_each = [&](std::vector<T>& to, auto merge) {
    return [&in, &to, merge, n, longer] {
      for (size_t first = 0; first < in.size(); first += n)
        merge(&in[first], &in[first] + longer, &in[first] + n, &to[first]);
    };
  };
  const auto ours = [](const T* first, const T* middle, const T* end, T* to) {
    jitsort::merge(first, middle, middle, end, to);
  };
  const auto standard = [](const T* first, const T* middle, const T* end, T* to) {
    std::merge(first, middle, middle, end, to, KeyLess{});
  };
  // A branch predictor learns nothing of so many items, which are slow to draw.
  constexpr size_t kFewestToReuse = 1'000'000;
  const auto draw = [&] {
    if (in.size() >= kFewestToReuse) return;
    in = draw_items<T>(sizes, keys, random);
    for (size_t first = 0; first < in.size(); first += n) {
      sort(&in[first], longer);
      sort(&in[first] + longer, shorter);
    }
    // Not by std::merge, whose branches would be learnt.
    expected = in;
    for (size_t first = 0; first < in.size(); first += n) stable_sort(&expected[first], n);
  };
  const auto load = [&] { std::ranges::copy(in, out.begin()); };
  const auto is_right = [&] {
    return std::memcmp(out.data(), expected.data(), out.size() * sizeof(T)) == 0;
  };
  return race_calls(draw,
                    {{"jitsort", load, on_each(out, ours), is_right},
                     {"std::merge", load, on_each(out, standard), is_right}},
                    n, sizes.size());
}

}  // namespace

void run_merge(const Plan& plan, Report& report) {
  std::vector<size_t> sizes{100, 200, 500, 1000};
  sizes.insert(sizes.end(), plan.large_sizes.begin(), plan.large_sizes.end());
  Sweeps sweeps(plan, report);
  for (const Type type : plan.types) {
    BenchItems::visit(type, [&]<class T>() {
      const auto add = [&](size_t ratio, Keys keys, double target) {
        sweeps.add(
            "merge " + std::to_string(ratio) + ":1", type, keys, sizes,
            [&](size_t n) { return race_merges<T>(n, (n + ratio) / (ratio + 1), keys); }, target,
            target);
      };
      for (const size_t ratio : {1, 10, 100}) add(ratio, Keys::random, kMergeTarget);
      add(1, Keys::few_distinct, 0);
    });
  }
  sweeps.finish("merge");
}

}  // namespace jitsort::bench
