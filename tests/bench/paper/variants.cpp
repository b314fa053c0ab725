#include "tests/bench/paper/variants.hpp"

#include <dlfcn.h>

#include <cstdio>
#include <filesystem>
#include <sstream>

namespace jitsort::bench {
namespace {

constexpr std::array kNetworks{"Best", "BN-L", "BN-P", "BN-R"};
constexpr std::array kSwaps{"ISwp", "TCOp", "Tie", "JXhg", "4Cm", "4CmS", "6Cm", "2CPm", "2CPp"};
constexpr size_t kCompiledSwaps = 3;

template <class Names>
size_t position_in(const Names& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) - names.begin();
}

// nm's lines for this program and the library: address, size, type, name.
std::string symbol_table() {
  Dl_info library{};
  dladdr(dlsym(RTLD_DEFAULT, "jitsort_version"), &library);
  setenv("PROGRAM_FILE", std::filesystem::read_symlink("/proc/self/exe").c_str(), 1);
  setenv("LIBRARY_FILE", library.dli_fname, 1);
  const std::unique_ptr<FILE, int (*)(FILE*)> pipe(
      popen(R"(nm -SC "$PROGRAM_FILE" "$LIBRARY_FILE" 2>/dev/null)", "r"), pclose);
  std::string text;
  for (int letter = 0; pipe && (letter = std::fgetc(pipe.get())) != EOF;)
    text += static_cast<char>(letter);
  return text;
}

// Of the functions whose names start so.
std::optional<size_t> compiled_bytes(const std::string& start) {
  static const std::string table = symbol_table();
  constexpr size_t kSizeColumn = 17;
  constexpr size_t kNameColumn = 36;
  std::optional<size_t> total;
  std::istringstream lines(table);
  for (std::string line; std::getline(lines, line);) {
    if (line.size() > kNameColumn && line.compare(kNameColumn, start.size(), start) == 0) {
      total = total.value_or(0) + std::stoull(line.substr(kSizeColumn), nullptr, 16);
    }
  }
  return total;
}

}  // namespace

// Each insertion sort once more, as a function of its own, for nm to measure.
extern "C" {
[[gnu::used, gnu::flatten]] void measured_Def(Kv64* items, size_t n) { insertion_def(items, n); }
[[gnu::used, gnu::flatten]] void measured_POp(Kv64* items, size_t n) { insertion_pop(items, n); }
[[gnu::used, gnu::flatten]] void measured_STL(Kv64* items, size_t n) {
  insertion_stl<Kv64>(items, n);
}
[[gnu::used, gnu::flatten]] void measured_AIF(Kv64* items, size_t n) {
  insertion_aif<Kv64>(items, n);
}
}

std::optional<size_t> insertion_bytes(const std::string& label) {
  return compiled_bytes("measured_" + label.substr(3));
}

std::optional<size_t> network_bytes(const NetworkChoice& choice) {
  const size_t swap = position_in(kSwaps, choice.swap);
  if (swap < kCompiledSwaps) {
    return compiled_bytes(
        "int jitsort::unrolled::sort<jitsort::Record<unsigned long, 16ul>, (jitsort::Swap)" +
        std::to_string(swap) + ", (jitsort::NetworkKind)" +
        std::to_string(position_in(kNetworks, choice.network)));
  }
  size_t total = 0;
  for (size_t n = 2; n <= 16; ++n) total += dump(choice.kernel(n), DumpFormat::bytes).size();
  return total;
}

std::string NetworkChoice::kernel(size_t n) const {
  const char* const level = position_in(kSwaps, swap) < kCompiledSwaps ? ".portable" : ".scalar";
  return "sort.kv64.asc." + std::to_string(n) + level + ".network." + network + '.' + swap;
}

std::string NetworkChoice::rss_kernel(int oversampling, int block) const {
  return "sort.kv64.asc.17-512.scalar.rss.o" + std::to_string(oversampling) + ".b" +
         std::to_string(block) + '.' + network + '.' + swap;
}

void NetworkChoice::force() const {
  for (size_t n = 2; n <= 16; ++n) jitsort::force(kernel(n));
}

std::vector<NetworkChoice> network_choices() {
  std::vector<NetworkChoice> choices;
  for (const char* network : kNetworks) {
    for (const char* swap : kSwaps) choices.push_back({network, swap});
  }
  return choices;
}

std::function<void()> restore_tuned(const Setup& setup) {
  return [profile = setup.tuned_profile, level = std::string(info().isa)] {
    configure({.isa = "portable", .profile = ""});  // a change of level discards all choices
    init({.types = {Type::kv64}, .order = Order::ascending, .isa = level, .profile = profile});
  };
}

Experiment experiment_of(const std::string& id, const std::vector<Variant>& variants) {
  Experiment experiment{id, {}};
  for (const Variant& variant : variants)
    experiment.series.push_back({variant.name, variant.kind, {}, variant.code_bytes});
  return experiment;
}

void measure(Experiment& experiment, const std::vector<Variant>& variants, size_t n, int measures,
             const Meter& meter, void (*idle)(const Batch&)) {
  static Random random;
  const std::vector<uint32_t> sizes = draw_sizes({n, n}, sizeof(Kv64), random);
  const std::array<uint32_t, 1> warm_up_size{static_cast<uint32_t>(std::min<size_t>(n, 4096))};
  const std::vector<Kv64> warm_up = draw_items<Kv64>(warm_up_size, Keys::random, random);
  Arena<Kv64> arena;
  for (int round = 0; round < measures; ++round) {
    const std::vector<Kv64> input = draw_items<Kv64>(sizes, Keys::random, random);
    for (size_t i = 0; i < variants.size(); ++i) {
      const Variant& variant = variants[i];
      if (variant.prepare) variant.prepare();
      arena.load(warm_up, Layout::key_first);
      variant.sort_batch(arena.batch(0, warm_up_size));

      arena.load(input, Layout::key_first);
      const Batch batch = arena.batch(0, sizes);
      double cost = idle != nullptr ? -meter([&] { idle(batch); }) : 0;
      cost += meter([&] { variant.sort_batch(batch); });
      check_output(variant, arena, input, sizes);
      experiment.series[i].samples[n].push_back(cost / static_cast<double>(sizes.size()));
    }
  }
}

}  // namespace jitsort::bench
