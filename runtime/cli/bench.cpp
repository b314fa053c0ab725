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

template <class T, class Sort>
double ns_per_sort(std::vector<T>& items, size_t n, Sort sort_one) {
  const auto start = std::chrono::steady_clock::now();
  for (size_t first = 0; first < items.size(); first += n) sort_one(&items[first]);
  const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
  return took.count() * static_cast<double>(n) / static_cast<double>(items.size());
}

// Both sorters get the same fresh arrays, side by side in cache; the best round counts.
template <class T>
Json race(size_t n, Order order) {
  constexpr size_t kBatchBytes = 1 << 17;
  const int rounds = n > 1'000'000 ? 3 : 15;
  const std::string kernel = choice(type_of<T>, n, order).kernel;
  std::mt19937_64 random(n);
  std::vector<T> ours(std::max<size_t>(kBatchBytes / sizeof(T) / n, 1) * n);
  double our_ns = std::numeric_limits<double>::infinity();
  double standard_ns = our_ns;
  for (int round = 0; round < rounds; ++round) {
    for (T& item : ours) {
      key_of(item) = key_from_bits<std::remove_reference_t<decltype(key_of(item))>>(random());
      if constexpr (IsPair<T>) item.value = static_cast<decltype(item.value)>(random());
    }
    std::vector<T> theirs = ours;
    our_ns = std::min(our_ns, ns_per_sort(ours, n, [&](T* data) { sort(data, n, order); }));
    standard_ns = std::min(standard_ns, ns_per_sort(theirs, n, [&](T* data) {
                             if (order == Order::ascending)
                               return std::sort(data, data + n, KeyLess{});
                             std::sort(data, data + n,
                                       [](const T& a, const T& b) { return KeyLess{}(b, a); });
                           }));
    const auto key = [](const T& item) { return key_of(item); };
    if (!std::ranges::equal(ours, theirs, {}, key, key) ||
        fingerprint<T>(ours) != fingerprint<T>(theirs)) {
      throw std::logic_error(kernel + " and std::sort disagree");
    }
  }
  return {{"type", name(type_of<T>)},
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
      AllItems::visit(type, [&]<class T>() {
        rows.push_back(race<T>(n, plan.order.value_or(Order::ascending)));
      });
    }
  }
  if (arguments.json) return print_json(rows, std::cout);
  print_table(rows, {"type", "n", "jitsort_ns", "std_sort_ns", "speedup", "kernel"}, std::cout);
  std::cout << "Random keys; every output was checked against std::sort's.\n";
}

}  // namespace jitsort::cli
