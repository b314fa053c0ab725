#include <chrono>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/item_types.hpp"
#include "runtime/cli/table.hpp"

namespace jitsort::cli {
namespace {

// Either 16-bit float, short of NaNs, as std::sort can compare it.
struct Half {
  uint16_t bits;

  [[nodiscard]] int value() const { return bits < 0x8000 ? bits : 0x7fff - bits; }
  bool operator<(Half other) const { return value() < other.value(); }
};

template <class Key>
Key random_key(std::mt19937_64& random) {
  if constexpr (std::is_class_v<Key>) {
    return {static_cast<uint16_t>(random() & 0xbfff)};  // no infinity or NaN
  } else if constexpr (sizeof(Key) == 16) {
    return Key{random()} << 64 | random();
  } else {
    return key_from_bits<Key>(random());
  }
}

// All that depends on the C++ type.
struct Rival {
  size_t item_bytes;
  size_t key_bytes;
  void (*draw)(void* items, size_t count, std::mt19937_64& random);
  void (*sort)(void* items, size_t n, Order order);
};

template <class T>
constexpr Rival rival() {
  using Key = std::remove_reference_t<decltype(key_of(std::declval<T&>()))>;
  return {sizeof(T), sizeof(Key),
          [](void* items, size_t count, std::mt19937_64& random) {
            for (T& item : std::span(static_cast<T*>(items), count)) {
              key_of(item) = random_key<Key>(random);
              if constexpr (IsPair<T>) item.value = static_cast<decltype(item.value)>(random());
            }
          },
          [](void* items, size_t n, Order order) {
            T* const data = static_cast<T*>(items);
            if (order == Order::ascending) return std::sort(data, data + n, KeyLess{});
            std::sort(data, data + n, [](const T& a, const T& b) { return KeyLess{}(b, a); });
          }};
}

// By type.
constexpr std::array kRivals{rival<uint16_t>(),
                             rival<int16_t>(),
                             rival<uint32_t>(),
                             rival<int32_t>(),
                             rival<uint64_t>(),
                             rival<int64_t>(),
                             rival<float>(),
                             rival<double>(),
                             rival<Pair<uint32_t, uint32_t>>(),
                             rival<Pair<int32_t, uint32_t>>(),
                             rival<Pair<float, uint32_t>>(),
                             rival<Pair<uint64_t, uint64_t>>(),
                             rival<Pair<int64_t, uint64_t>>(),
                             rival<Pair<double, uint64_t>>(),
                             rival<Pair<uint32_t, uint64_t>>(),
                             rival<Pair<int32_t, uint64_t>>(),
                             rival<Pair<float, uint64_t>>(),
                             rival<Half>(),
                             rival<Half>(),
                             rival<uint8_t>(),
                             rival<int8_t>(),
                             rival<UInt128>()};

// The same keys in the same places, and the same items overall.
bool agree(const Rival& rival, std::string_view ours, std::string_view theirs) {
  size_t imbalance = 0;
  for (size_t at = 0; at < ours.size(); at += rival.item_bytes) {
    if (ours.substr(at, rival.key_bytes) != theirs.substr(at, rival.key_bytes)) return false;
    const auto hash_of = [&](std::string_view items) {
      std::string item(items.substr(at, rival.item_bytes));
      if (rival.item_bytes == 4 * rival.key_bytes)
        item.erase(4, 4);  // padding, which C++ need not copy
      return std::hash<std::string>{}(item);
    };
    if (rival.item_bytes > rival.key_bytes) imbalance += hash_of(ours) - hash_of(theirs);
  }
  return imbalance == 0;
}

// Both sorters get the same fresh arrays, side by side in cache; the best round counts.
Json race(Type type, size_t n, Order order) {
  constexpr size_t kBatchBytes = 1 << 17;
  const Rival& rival = kRivals.at(static_cast<size_t>(type));
  const size_t array_bytes = n * rival.item_bytes;
  const size_t arrays = std::max<size_t>(kBatchBytes / array_bytes, 1);
  const auto ns_per_sort = [&](std::string& items, auto sort_one) {
    const auto start = std::chrono::steady_clock::now();
    for (size_t i = 0; i < arrays; ++i) sort_one(&items[i * array_bytes]);
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    return took.count() / static_cast<double>(arrays);
  };

  const std::string kernel = choice(type, n, order).kernel;
  std::mt19937_64 random(n);
  std::string ours(arrays * array_bytes, '\0');
  double our_ns = std::numeric_limits<double>::infinity();
  double standard_ns = our_ns;
  for (int round = 0; round < (n > 1'000'000 ? 3 : 15); ++round) {
    rival.draw(ours.data(), arrays * n, random);
    std::string theirs = ours;
    our_ns = std::min(
        our_ns, ns_per_sort(ours, [&](void* data) {
          detail::check(jitsort_sort(data, n, static_cast<jitsort_type>(type), detail::raw(order)));
        }));
    standard_ns =
        std::min(standard_ns, ns_per_sort(theirs, [&](void* data) { rival.sort(data, n, order); }));
    if (!agree(rival, ours, theirs)) throw std::logic_error(kernel + " and std::sort disagree");
  }
  return {{"type", name(type)},
          {"n", n},
          {"jitsort_ns", our_ns},
          {"std_sort_ns", standard_ns},
          {"speedup", standard_ns / our_ns},
          {"kernel", kernel}};
}

// What the command line leaves open is taken from where the kernel now serves.
void force_and_narrow(Arguments& plan) {
  force(plan.kernel);
  // A dump's first line is the name as the library spells it: "; sort.type.order.sizes...".
  std::istringstream name_fields(dump(plan.kernel).substr(2));
  std::array<std::string, 4> fields;
  for (std::string& field : fields) std::getline(name_fields, field, '.');
  const std::vector<Type> all = every_type();
  const Type type =
      *std::ranges::find_if(all, [&](Type known) { return fields[1] == name(known); });
  const Order order = fields[2] == name_of(Order::ascending) ? Order::ascending : Order::descending;
  if (plan.types.empty()) plan.types = {type};
  if (plan.sizes.empty()) plan.sizes = {std::stoul(fields[3])};
  if (!plan.order) plan.order = order;

  const auto is_served = [&](size_t n) {
    return std::string_view(choice(type, n, order).origin) == "forced";
  };
  if (std::ranges::count(plan.types, type) == 0 || plan.order != order ||
      std::ranges::none_of(plan.sizes, is_served)) {
    throw std::invalid_argument(plan.kernel + " serves none of these sorts");
  }
}

}  // namespace

void run_bench(const Arguments& arguments) {
  Arguments plan = arguments;
  if (!plan.kernel.empty()) force_and_narrow(plan);
  if (plan.types.empty()) plan.types = {Type::u32, Type::f64, Type::kv64};
  if (plan.sizes.empty()) plan.sizes = {2, 4, 8, 12, 16, 24, 32, 64, 100, 256, 1000, 10000};

  Json rows = Json::array();
  for (const Type type : plan.types) {
    for (const size_t n : plan.sizes) {
      rows.push_back(race(type, n, plan.order.value_or(Order::ascending)));
    }
  }
  if (arguments.json) return print_json(rows, std::cout);
  print_table(rows, {"type", "n", "jitsort_ns", "std_sort_ns", "speedup", "kernel"}, std::cout);
  std::cout << "Random keys; every output was checked against std::sort's.\n";
}

}  // namespace jitsort::cli
