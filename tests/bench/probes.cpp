// A probe calls nothing of jitsort's or a peer's before its clock starts.
#include "tests/bench/probes.hpp"

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <filesystem>
#include <iostream>

#include "tests/bench/timing.hpp"

namespace jitsort::bench {
namespace {

double start_up_ns(Type type, size_t n) {
  std::vector<uint64_t> words(2 * n);
  std::ranges::generate(words, Random());
  return nanoseconds_of([&] {
    if (n == 0) return init({.types = {type}});
    detail::check(jitsort_sort(words.data(), n, static_cast<jitsort_type>(type), 0));
  });
}

template <class T>
Sorter<T> sorter_named(const std::string& name) {
  if (name == kOurLoop) return our_sorter<T>();
  if (name == kOurSegments) return our_segments<T>();
  for (const auto& peers : {vector_peers<T>(), scalar_peers<T>()}) {
    const auto found = std::ranges::find(peers, name, &Sorter<T>::name);
    if (found != peers.end()) return *found;
  }
  throw std::invalid_argument("no sorter is called " + name);
}

template <class T>
double first_arrays_ns(const Sorter<T>& sorter, size_t arrays, Random& random) {
  std::vector<uint32_t> sizes(arrays);
  for (uint32_t& n : sizes) n = 2 + random() % 199;
  std::vector<uint32_t> offsets{0};
  std::partial_sum(sizes.begin(), sizes.end(), std::back_inserter(offsets));
  const std::vector<T> input = draw_items<T>(sizes, Keys::random, random);
  Arena<T> arena;
  arena.load(input, sorter.layout);
  Batch batch = arena.batch(0, sizes);
  batch.offsets = offsets.data();
  nanoseconds_of([] {});
  const double ns = nanoseconds_of([&] { sorter.sort_batch(batch); });
  check_output(sorter, arena, input, sizes);
  return ns;
}

// Unlike the time of day, this stands still while a virtual machine waits for its host.
double thread_nanoseconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec);
}

// That clock is slow to read, so this times groups of calls, which take some microseconds.
template <class T>
double longest_pause_ns(uint32_t n, Random& random) {
  constexpr size_t kBytesInAll = size_t{384} << 20;  // enough to pay for any slot's tuning
  constexpr size_t kBytesInAGroup = 8 << 10;
  const std::vector<uint32_t> sizes(kBytesInAGroup / (n * sizeof(T)) + 1, n);
  const std::vector<T> input = draw_items<T>(sizes, Keys::random, random);
  std::vector<T> items;
  double longest = 0;
  for (size_t bytes = 0; bytes < kBytesInAll; bytes += input.size() * sizeof(T)) {
    items = input;
    const double start = thread_nanoseconds();
    for (size_t first = 0; first < items.size(); first += n) sort(&items[first], n);
    longest = std::max(longest, thread_nanoseconds() - start);
  }
  if (!is_sorted_copy<T>(items, input, sizes)) throw std::logic_error("a result is wrong");
  return choice(type_of<T>, n).origin == std::string("starter") ? -longest : longest;
}

template <class T>
std::vector<double> steady_sizes_ns() {
  init({.types = {type_of<T>}, .order = Order::ascending});
  const std::vector<Sorter<T>> peers = vector_peers<T>();
  const std::vector<Sorter<T>> sorters{our_sorter<T>(),
                                       peers.empty() ? scalar_peers<T>()[0] : peers[0]};
  // Twice, a while apart, since other tenants of a machine come and go.
  std::vector<double> best(2 * kSteadySizes.size(), std::numeric_limits<double>::infinity());
  for (size_t i = 0; i < 2 * kSteadySizes.size(); ++i) {
    const size_t size = i % kSteadySizes.size();
    const std::vector<double> ns =
        time_sorters(sorters, {kSteadySizes[size], kSteadySizes[size]}, 2);
    for (const size_t side : {0, 1})
      best[2 * size + side] = std::min(best[2 * size + side], ns[side]);
  }
  return best;
}

}  // namespace

std::vector<double> ms_in_new_process(const Plan& plan, const ProbeRun& run, int seed) {
  const std::string command =
      "JITSORT_ISA=" + plan.level + " JITSORT_TUNE_FOR=" + plan.tune_for +
      " JITSORT_PROFILE= XDG_CACHE_HOME=/nonexistent " + run.variables + " /proc/" +
      std::to_string(getpid()) + "/exe " + std::string(kProbeFlag) + ' ' +
      std::to_string(static_cast<int>(run.probe)) + ' ' +
      std::to_string(static_cast<int>(run.type)) + ' ' + std::to_string(run.n) + ' ' + run.sorter +
      ' ' + std::to_string(seed) + (plan.holds_peers ? " held" : "");
  std::vector<double> figures;
  FILE* const child = popen(command.c_str(), "r");
  for (double ms = 0; child != nullptr && std::fscanf(child, "%lf", &ms) == 1;)
    figures.push_back(ms);
  if (child == nullptr || pclose(child) != 0 || figures.empty())
    throw std::runtime_error("this failed: " + command);
  return figures;
}

std::vector<double> median_ms(const Plan& plan, std::span<const ProbeRun> runs, int processes) {
  std::vector<std::vector<double>> samples(runs.size());
  for (int seed = 0; seed < processes; ++seed) {
    for (size_t turn = 0; turn < runs.size(); ++turn) {
      const size_t i = (turn + seed) % runs.size();
      samples[i].push_back(ms_in_new_process(plan, runs[i], seed)[0]);
    }
  }
  std::vector<double> medians;
  for (std::vector<double>& ms : samples) {
    std::ranges::sort(ms);
    medians.push_back(ms[ms.size() / 2]);
  }
  return medians;
}

int run_probe(std::span<char*> arguments) {
  if (arguments.size() < 5) throw std::invalid_argument("a probe takes five arguments");
  const auto probe = static_cast<Probe>(std::stoi(arguments[0]));
  const Type type{std::stoi(arguments[1])};
  const size_t n = std::stoul(arguments[2]);
  Random random(std::stoul(arguments[4]));
  if (arguments.size() > 5) hold_highway_to_avx2();
  std::vector<double> figures;
  BenchItems::visit(type, [&]<class T>() {
    switch (probe) {
      case Probe::start_up: figures = {start_up_ns(type, n)}; break;
      case Probe::first_arrays:
        figures = {first_arrays_ns(sorter_named<T>(arguments[3]), n, random)};
        break;
      case Probe::longest_pause: figures = {longest_pause_ns<T>(n, random)}; break;
      case Probe::steady_sizes: figures = steady_sizes_ns<T>(); break;
    }
  });
  for (const double ns : figures) std::cout << ns / 1e6 << '\n';
  return 0;
}

Json in_child_process(const std::function<Json()>& measure) {
  const std::unique_ptr<FILE, int (*)(FILE*)> answer(std::tmpfile(), std::fclose);
  std::cout.flush();
  const pid_t child = answer ? fork() : -1;
  if (child == 0) {
    try {
      _exit(std::fputs(measure().dump().c_str(), answer.get()) < 0 || std::fflush(answer.get()) != 0
                ? 1
                : 0);
    } catch (const std::exception& error) {
      std::cerr << error.what() << '\n';
      _exit(1);
    }
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
    throw std::runtime_error("a child process failed");
  std::rewind(answer.get());
  return Json::parse(answer.get());
}

WholeProfile::WholeProfile()
    : path_(std::filesystem::temp_directory_path() /
            ("jitsort-bench-" + std::to_string(getpid()) + ".profile")) {
  init({.batches = true, .argsorts = true, .retune = true});
  save_profile(path_);
}

WholeProfile::~WholeProfile() { std::remove(path_.c_str()); }

}  // namespace jitsort::bench
