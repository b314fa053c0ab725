// argsort at every size and pattern, and the stable sorts on keys that are mostly in order.
#include <iostream>

#include "tests/bench/operation_race.hpp"

#ifdef PEER_HIGHWAY_VERSION
#include "tests/bench/packed_argsort.hpp"
#endif
#ifdef PEER_X86_SIMD_SORT_VERSION
#include <x86simdsort.h>
#endif

namespace jitsort::bench {
namespace {

// Keys that repeat or crowd in ways that the other suites have no need of. They run with `random`.
struct Crowding {
  const char* name;
  // Bits as for draw_keys. `salt` is the same for all keys of an array.
  uint64_t (*draw)(Random& random, uint64_t salt, int precision);
};

template <uint64_t kValues>
uint64_t one_of(Random& random, uint64_t salt, int /*precision*/) {
  const uint64_t bits = (salt + random() % kValues) * 0xbf58476d1ce4e5b9;
  return (bits ^ bits >> 31) * 0x94d049bb133111eb;
}

template <uint64_t kClusters>
uint64_t near_one_of(Random& random, uint64_t salt, int precision) {
  return one_of<kClusters>(random, salt, precision) + (random() >> precision / 2);
}

constexpr std::array<Crowding, 9> kCrowdings{{
    {"2 values", one_of<2>},
    {"4 values", one_of<4>},
    {"32 values", one_of<32>},
    {"200 values", one_of<200>},
    {"5,000 values", one_of<5000>},
    {"3 clusters", near_one_of<3>},
    {"100 clusters", near_one_of<100>},
    {"log-uniform",
     [](Random& random, uint64_t, int precision) { return random() >> random() % precision; }},
    {"colliding top bits",
     [](Random& random, uint64_t salt, int precision) {
       constexpr uint64_t kKeysPerOutlier = 32;
       return random() % kKeysPerOutlier == 0 ? random() : salt + (random() >> precision * 5 / 8);
     }},
}};

template <class T>
using Draw = std::function<std::vector<T>(std::span<const uint32_t> sizes, Random& random)>;

template <class T>
Draw<T> drawn_as(Keys keys) {
  return [=](auto sizes, Random& random) { return draw_items<T>(sizes, keys, random); };
}

template <class T>
Draw<T> drawn_as(const Crowding& crowding) {
  return [=](auto sizes, Random& random) {
    constexpr int kPrecision = std::numeric_limits<T>::digits + (std::is_signed_v<T> ? 1 : 0);
    std::vector<T> keys;
    for (const uint32_t n : sizes) {
      const uint64_t salt = random();
      for (size_t i = 0; i < n; ++i)
        keys.push_back(cli::key_from_bits<T>(crowding.draw(random, salt, kPrecision)));
    }
    return keys;
  };
}

// Arrays of n side by side, and the calls that order them.
template <class T>
class DrawnArrays {
 public:
  DrawnArrays(size_t n, Draw<T> draw)
      : n_(n),
        sizes_(draw_sizes({n, n}, std::max<size_t>(sizeof(T), 4), random())),
        draw_(std::move(draw)) {}

  void draw() { items_ = draw_(sizes_, random()); }

  [[nodiscard]] Json race(const std::function<void()>& draw_all,
                          const std::vector<Contestant>& contestants) const {
    return race_calls(draw_all, contestants, n_, sizes_.size());
  }

  // argsort(keys, order) must be stable if `is_stable`.
  template <class Argsort>
  Contestant argsorter(const std::string& name, bool is_stable, Argsort argsort) {
    return {name, [this] { order_.assign(items_.size(), n_); },
            on_each([=, this](size_t first) mutable { argsort(&items_[first], &order_[first]); }),
            [=, this] { return is_in_order(is_stable); }};
  }
  Contestant our_argsort(const std::string& name = "jitsort") {
    return argsorter(name, true, [n = n_](T* keys, size_t* order) { argsort(keys, n, order); });
  }

#ifdef PEER_X86_SIMD_SORT_VERSION
  // It returns a new vector, and the time to make one is taken off. The check runs it again.
  Contestant x86_simd_sort() {
    Contestant peer = argsorter("x86-simd-sort", false, [n = n_](T* keys, size_t* order) {
      std::ranges::copy(x86simdsort::argsort(keys, n), order);
    });
    peer.is_right = [run = peer.run, is_right = peer.is_right] {
      run();
      return is_right();
    };
    peer.run = on_each([this](size_t first) { x86simdsort::argsort(&items_[first], n_); });
    peer.overhead = on_each([n = n_](size_t) {
      const std::vector<size_t> result(n);
      asm volatile("" : : "r"(result.data()) : "memory");
    });
    return peer;
  }
#endif

  // The values of pairs rise, so a stable sort leaves them rising among equal keys.
  template <class Sort>
  Contestant sorter(const std::string& name, Sort sort) {
    return {name, [this] { work_ = items_; },
            on_each([=, this](size_t first) { sort(&work_[first], n_); }),
            [this] {
              for (size_t i = 0; i < work_.size(); ++i) {
                if constexpr (IsPair<T>) {
                  if (i % n_ != 0 && work_[i - 1].key == work_[i].key &&
                      work_[i - 1].value > work_[i].value)
                    return false;
                }
              }
              return is_sorted_copy<T>(work_, items_, sizes_);
            }};
  }

 private:
  static Random& random() {
    static Random engine;
    return engine;
  }

  template <class Action>
  std::function<void()> on_each(Action action) const {
    return [action, n = n_, end = n_ * sizes_.size()]() mutable {
      for (size_t first = 0; first < end; first += n) action(first);
    };
  }

  [[nodiscard]] bool is_in_order(bool is_stable) const {
    std::vector<bool> seen(items_.size());
    for (size_t i = 0; i < items_.size(); ++i) {
      const size_t first = i - i % n_;
      if (order_[i] >= n_ || seen[first + order_[i]]) return false;
      seen[first + order_[i]] = true;
      if (i == first) continue;
      const T& earlier = items_[first + order_[i - 1]];
      const T& later = items_[first + order_[i]];
      if (later < earlier || (is_stable && later == earlier && order_[i] < order_[i - 1]))
        return false;
    }
    return true;
  }

  size_t n_;
  std::vector<uint32_t> sizes_;
  Draw<T> draw_;
  std::vector<T> items_;
  std::vector<T> work_;
  std::vector<size_t> order_;
};

template <class T>
Json race_argsort(size_t n, const Draw<T>& draw) {
  DrawnArrays<T> arrays(n, draw);
  std::vector<Contestant> all{
      arrays.our_argsort(), arrays.argsorter("std::stable_sort", true, [n](T* keys, size_t* order) {
        std::iota(order, order + n, 0);
        std::stable_sort(order, order + n, [=](size_t a, size_t b) { return keys[a] < keys[b]; });
      })};
#ifdef PEER_X86_SIMD_SORT_VERSION
  if constexpr (sizeof(T) >= 4) all.push_back(arrays.x86_simd_sort());
#endif
#ifdef PEER_HIGHWAY_VERSION
  PackedArgsort<T> packed(n);
  all.push_back(arrays.argsorter("VQSort, packed", false, std::ref(packed)));
#endif
  return arrays.race([&] { arrays.draw(); }, all);
}

// The ratio is our own time on random keys over that on these.
template <class T>
Json race_against_random_keys(size_t n, Keys keys) {
  DrawnArrays<T> presorted(n, drawn_as<T>(keys));
  DrawnArrays<T> shuffled(n, drawn_as<T>(Keys::random));
  const auto ours = [](DrawnArrays<T>& arrays, const std::string& name) {
    if constexpr (IsPair<T>) {
      return arrays.sorter(name, [](T* pairs, size_t size) { stable_sort(pairs, size); });
    } else {
      return arrays.our_argsort(name);
    }
  };
  const auto draw = [&] {
    presorted.draw();
    shuffled.draw();
  };
  return presorted.race(draw, {ours(presorted, "jitsort"), ours(shuffled, "jitsort, random keys")});
}

Json race_against_sort(size_t n) {
  DrawnArrays<uint64_t> arrays(n, drawn_as<uint64_t>(Keys::random));
  return arrays.race(
      [&] { arrays.draw(); },
      {arrays.our_argsort(),
       arrays.sorter("jitsort::sort", [](uint64_t* keys, size_t size) { sort(keys, size); })});
}

// The usual sizes of an operation from `least` on, and then the plan's larger ones.
std::vector<size_t> sizes_from(size_t least, const Plan& plan) {
  std::vector<size_t> sizes;
  std::ranges::copy_if(kOperationSizes, std::back_inserter(sizes),
                       [=](size_t n) { return n >= least; });
  std::ranges::copy_if(plan.large_sizes, std::back_inserter(sizes),
                       [](size_t n) { return n > kOperationSizes.back(); });
  return sizes;
}

// 8-bit keys run with those of 16 bits.
template <class T>
void add_argsorts(const Plan& plan, Sweeps& sweeps) {
  if (std::ranges::count(plan.types, sizeof(T) == 1 ? Type::u16 : type_of<T>) == 0) return;
  std::cerr << "racing argsort of " << name(type_of<T>) << '\n';
  const auto add = [&](std::string_view keys, const Draw<T>& draw, double mean_target) {
    sweeps.run(
        "argsort", type_of<T>, keys, sizes_from(0, plan),
        [&](size_t n) { return race_argsort<T>(n, draw); }, mean_target, 1);
  };
  for (const Keys keys : plan.patterns) {
    add(kKeysNames[static_cast<size_t>(keys)], drawn_as<T>(keys), keys == Keys::random ? 2 : 0);
    if (keys != Keys::random || sizeof(T) == 1) continue;
    for (const Crowding& crowding : kCrowdings) add(crowding.name, drawn_as<T>(crowding), 0);
  }
}

template <class T>
void add_presorted(const Plan& plan, Sweeps& sweeps) {
  constexpr size_t kFewestWithNewKeys = 100;
  for (const Keys keys : {Keys::appended, Keys::two_runs, Keys::five_runs}) {
    sweeps.add(
        IsPair<T> ? "presorted stable_sort" : "presorted argsort", type_of<T>, keys,
        sizes_from(kFewestWithNewKeys, plan),
        [=](size_t n) { return race_against_random_keys<T>(n, keys); },
        keys == Keys::appended ? 4 : 1.5, 1);
  }
}

}  // namespace

void run_argsort(const Plan& plan, Report& report) {
  init({.types = plan.types, .order = Order::ascending, .argsorts = true});
  Sweeps sweeps(plan, report);
  [&]<class... T>(ItemList<T...>) {
    (add_argsorts<T>(plan, sweeps), ...);
  }(ItemList<int8_t, uint16_t, uint32_t, float, int64_t, uint64_t, double>{});
  [&]<class... T>(ItemList<T...>) {
    (add_presorted<T>(plan, sweeps), ...);
  }(ItemList<uint32_t, uint64_t, double, Kv32, Kv64, Kvf64>{});
  constexpr double kHalfTheSpeed = 0.5;
  sweeps.add("argsort beside sort", Type::u64, Keys::random,
             std::array{std::ranges::max(plan.large_sizes)}, race_against_sort, kHalfTheSpeed);
  sweeps.finish("argsorts");
}

}  // namespace jitsort::bench
