#include <sys/mman.h>

#include "tests/bench/probes.hpp"
#include "tests/bench/timing.hpp"

namespace jitsort::bench {
namespace {

// A leaf kernel's dump is position-independent, so a copy of it can be called with no dispatcher.
int (*direct_kernel)(void*, size_t, const void*) = nullptr;

Json dispatcher_cost(size_t n) {
  const std::string kernel = "sort.u32.asc." + std::to_string(n) + ".scalar.network.Best.4Cm";
  const std::string code = dump(kernel, DumpFormat::bytes);
  void* const page =
      mmap(nullptr, code.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) throw std::bad_alloc();
  code.copy(static_cast<char*>(page), code.size());
  if (mprotect(page, code.size(), PROT_READ | PROT_EXEC) != 0) {
    throw std::runtime_error("cannot map code");
  }
  __builtin___clear_cache(static_cast<char*>(page), static_cast<char*>(page) + code.size());
  direct_kernel = reinterpret_cast<decltype(direct_kernel)>(page);

  constexpr auto kDirect = [](uint32_t* data, size_t size) { direct_kernel(data, size, nullptr); };
  const std::vector<double> ns = time_sorters<uint32_t>(
      {our_sorter<uint32_t>(kernel), {"direct", sort_each<uint32_t, kDirect>}}, {n, n}, 31);
  munmap(page, code.size());
  return {{"n", n}, {"dispatched_ns", ns[0]}, {"direct_ns", ns[1]}, {"added_ns", ns[0] - ns[1]}};
}

}  // namespace

void run_overheads(const Plan& plan, Report& report) {
  Json dispatcher = Json::array();
  double most_added = 0;
  for (const size_t n : {2, 3, 4, 8, 16}) {
    if (plan.level == "portable") break;
    dispatcher.push_back(dispatcher_cost(n));
    most_added = std::max(most_added, dispatcher.back()["added_ns"].get<double>());
  }
  report.add_table("dispatcher", dispatcher);
  if (!dispatcher.empty()) report.expect_at_most("dispatcher adds, ns", most_added, 1);

  const WholeProfile profile;
  const auto start_up_ms = [&](Type type, size_t n, const std::string& variables = "") {
    return median_ms(plan, std::array{ProbeRun{Probe::start_up, type, n, kOurLoop, variables}},
                     7)[0];
  };
  Json rows = Json::array();
  for (const Type type : plan.types) {
    std::pair<double, size_t> slowest{};
    for (const size_t n : {2, 8, 13, 16, 23, 32, 70, 100, 170, 256, 470, 700, 1000, 2000}) {
      slowest = std::max(slowest, {start_up_ms(type, n), n});
    }
    rows.push_back({{"type", name(type)},
                    {"first_call_ms", slowest.first},
                    {"at_n", slowest.second},
                    {"init_ms", start_up_ms(type, 0)},
                    {"init_from_profile_ms", start_up_ms(type, 0, profile.variable())},
                    {"code_kib", double(choice(type, 2).total_code_bytes) / 1024}});
  }
  report.add_table("start-up, both directions", rows);
  for (const auto& [field, limit] : {std::pair{"first_call_ms", 3.0},
                                     {"init_ms", 100.0},
                                     {"init_from_profile_ms", 5.0},
                                     {"code_kib", 256.0}}) {
    double largest = 0;
    for (const Json& row : rows) largest = std::max(largest, row[field].get<double>());
    report.expect_at_most(std::string("largest ") + field, largest, limit);
  }
}

}  // namespace jitsort::bench
