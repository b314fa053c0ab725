// Puts every candidate kernel to the test on this CPU.
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <iostream>
#include <map>
#include <set>
#include <system_error>
#include <thread>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/zero_one.hpp"

namespace jitsort::cli {
namespace {

class Verifier {
 public:
  Verifier(Type type, Order order) : type_(type), order_(order), rival_(rival_for(type)) {}

  void run(size_t up_to) {
    for (const Purpose purpose : kPurposes) {
      // No size that has kernels of its own is above 48, and no slot is narrower than these steps.
      for (size_t n = 2; n < 1400; n += n < 48 ? 1 : n / 8) {
        std::vector<std::string> kernels = candidates(type_, n, order_, purpose);
        if (!kernels.front().starts_with(name_of(purpose))) break;
        try_random_keys(kernels, purpose, n);
        std::erase_if(kernels,
                      [](const std::string& kernel) { return !is_generated_network(kernel); });
        if (n <= up_to && !kernels.empty()) prove(kernels, purpose, n);
      }
    }
  }

  std::set<std::string> proved;
  std::set<std::string> tried;
  uint64_t inputs = 0;

 private:
  static bool is_generated_network(const std::string& kernel) {
    return kernel.find(".portable.") == std::string::npos &&
           std::ranges::any_of(
               std::array{".network.", "-vector.", "-vectors.", "bitonic.", "-lanes."},
               [&](const char* family) { return kernel.find(family) != std::string::npos; });
  }

  void run_arrays(Purpose purpose, std::string& items, size_t n) const {
    const auto type = static_cast<jitsort_type>(type_);
    const jitsort_flags flags = static_cast<jitsort_flags>(order_);
    const size_t array_bytes = n * rival_.item_bytes;
    const size_t arrays = items.size() / array_bytes;
    if (purpose == Purpose::rows)
      return check(jitsort_sort_rows(items.data(), arrays, n, n, type, flags, nullptr));
    if (purpose == Purpose::columns)
      return check(jitsort_sort_columns(items.data(), n, arrays, arrays, type, flags, nullptr));
    std::vector<char> no_values(n);
    for (size_t at = 0; at < items.size(); at += array_bytes) {
      check(purpose == Purpose::sort
                ? jitsort_sort(&items[at], n, type, flags)
                : jitsort_sort_by_key(&items[at], no_values.data(), 1, n, type, flags));
    }
  }

  std::string draw(size_t count) {
    std::string items(count * rival_.item_bytes, '\0');
    rival_.draw(items.data(), count, random_);
    return items;
  }

  [[nodiscard]] std::string transposed(const std::string& items, size_t columns) const {
    const size_t bytes = rival_.item_bytes;
    const size_t rows = items.size() / bytes / columns;
    std::string result = items;
    for (size_t i = 0; i < rows * columns; ++i)
      std::memcpy(&result[(i % columns * rows + i / columns) * bytes], &items[i * bytes], bytes);
    return result;
  }

  // Seeded, and with repeats in every other array.
  void try_random_keys(const std::vector<std::string>& kernels, Purpose purpose, size_t n) {
    const size_t arrays = purpose == Purpose::rows || purpose == Purpose::columns ? 33 : 2;
    std::string input = draw(arrays * n);
    for (size_t i = 0; i < arrays * n; ++i) {
      if (i / n % 2 == 1)
        std::memmove(&input[i * rival_.item_bytes], &input[random_() % 5 % n * rival_.item_bytes],
                     rival_.key_bytes);
    }
    std::string expected = input;
    for (size_t i = 0; i < arrays; ++i)
      rival_.sort(&expected[i * n * rival_.item_bytes], n, order_);
    if (purpose == Purpose::columns) input = transposed(input, n);
    for (const std::string& kernel : kernels) {
      force(kernel);
      std::string output = input;
      run_arrays(purpose, output, n);
      if (!rival_.agree(purpose == Purpose::columns ? transposed(output, arrays) : output,
                        expected)) {
        throw std::runtime_error(kernel + " disagrees with std::sort on " + std::to_string(n) +
                                 " random items");
      }
      tried.insert(kernel);
    }
  }

  void prove(const std::vector<std::string>& kernels, Purpose purpose, size_t n) {
    std::string two_items;
    do {
      two_items = draw(2);
    } while (two_items.compare(0, rival_.key_bytes, two_items, rival_.item_bytes,
                               rival_.key_bytes) == 0);
    rival_.sort(two_items.data(), 2, order_);

    std::string output;
    const size_t count = std::min(size_t{1} << n, ZeroOneInputs::kMostInputs);
    for (uint32_t first = 0; first < uint32_t{1} << n; first += count) {
      const ZeroOneInputs batch(rival_, two_items, n, first, count, purpose == Purpose::columns);
      for (const std::string& kernel : kernels) {
        force(kernel);
        run_arrays(purpose, output = batch.items(), n);
        if (const auto fault = batch.find_fault(output)) {
          throw std::runtime_error(kernel + " fails on zero-one input " + std::to_string(*fault) +
                                   " of " + std::to_string(n) + " items");
        }
      }
    }
    proved.insert(kernels.begin(), kernels.end());
    inputs += kernels.size() << n;
  }

  Type type_;
  Order order_;
  const Rival& rival_;
  std::mt19937_64 random_;
};

[[noreturn]] void verify_and_exit(Type type, Order order, size_t up_to, const std::string& title) {
  try {
    Verifier verifier(type, order);
    verifier.run(up_to);
    std::cout << title + ": " + std::to_string(verifier.proved.size()) + " networks proved on " +
                     std::to_string(verifier.inputs) + " inputs, " +
                     std::to_string(verifier.tried.size()) + " kernels tried on random keys\n"
              << std::flush;
    _exit(0);
  } catch (const std::exception& error) {
    std::cerr << title + ": FAILED: " + error.what() + '\n';
    _exit(1);
  }
}

}  // namespace

// A process for each type and order: they run side by side, their code is freed, and a kernel that
// crashes is reported.
void run_verify(const Arguments& arguments) {
  std::cout << "level " << info().isa << ", zero-one inputs up to " << arguments.up_to << " items"
            << std::endl;
  std::map<pid_t, std::string> running;
  size_t failures = 0;
  const auto wait_until_at_most = [&](size_t count) {
    for (int status = 0; running.size() > count;) {
      const pid_t child = wait(&status);
      if (child < 0)
        throw std::system_error(errno, std::generic_category(), "cannot wait for a check");
      if (WIFSIGNALED(status))
        std::cerr << running[child] << ": FAILED: " << strsignal(WTERMSIG(status)) << '\n';
      if (running.erase(child) != 0 && status != 0) ++failures;
    }
  };
  for (const Type type : arguments.types.empty() ? every_type() : arguments.types) {
    for (const Order order : {Order::ascending, Order::descending}) {
      if (arguments.order.value_or(order) != order) continue;
      wait_until_at_most(std::max(1U, std::thread::hardware_concurrency()) - 1);
      const std::string title = std::string(name(type)) + ' ' + name_of(order);
      const pid_t child = fork();
      if (child < 0)
        throw std::system_error(errno, std::generic_category(), "cannot start a check");
      if (child == 0) verify_and_exit(type, order, arguments.up_to, title);
      running[child] = title;
    }
  }
  wait_until_at_most(0);
  if (failures != 0) throw std::runtime_error(std::to_string(failures) + " checks failed");
  std::cout << "All results are right.\n";
}

}  // namespace jitsort::cli
