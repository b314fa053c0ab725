#include <chrono>
#include <iostream>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/rival.hpp"
#include "runtime/cli/table.hpp"

namespace jitsort::cli {
namespace {

// Both sorters get the same fresh arrays, side by side in cache; the best round counts.
Json race(Type type, size_t n, Order order) {
  constexpr size_t kBatchBytes = 1 << 17;
  const Rival& rival = rival_for(type);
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
    our_ns = std::min(our_ns, ns_per_sort(ours, [&](void* data) {
                        check(jitsort_sort(data, n, static_cast<jitsort_type>(type),
                                           static_cast<jitsort_flags>(order)));
                      }));
    standard_ns =
        std::min(standard_ns, ns_per_sort(theirs, [&](void* data) { rival.sort(data, n, order); }));
    if (!rival.agree(ours, theirs)) throw std::logic_error(kernel + " and std::sort disagree");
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
