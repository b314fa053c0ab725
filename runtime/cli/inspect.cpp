// info, candidates and dump.
#include <fstream>
#include <iostream>
#include <nlohmann/json.hpp>
#include <system_error>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/system.hpp"
#include "runtime/cli/table.hpp"

namespace jitsort::cli {

void run_info(const Arguments& arguments) {
  const Info facts = info();
  if (arguments.json) {
    return print_json({{"version", version()},
                       {"cpu", facts.cpu},
                       {"features", facts.features},
                       {"level", facts.isa},
                       {"level_reason", facts.isa_reason},
                       {"profile", facts.profile_path},
                       {"profile_status", facts.profile_status}},
                      std::cout);
  }
  std::cout << "jitsort   " << version() << "\ncpu       " << facts.cpu << "\nfeatures  "
            << facts.features << "\nlevel     " << facts.isa << ": " << facts.isa_reason
            << "\nprofile   " << facts.profile_path << (facts.profile_path[0] != '\0' ? ": " : "")
            << facts.profile_status << '\n';
}

void run_candidates(const Arguments& arguments) {
  const std::vector<std::string> names =
      candidates(arguments.types.at(0), arguments.sizes.at(0),
                 arguments.order.value_or(Order::ascending), arguments.purpose);
  if (arguments.json) return print_json(names, std::cout);
  for (const std::string& kernel : names) std::cout << kernel << '\n';
}

void run_dump(const Arguments& arguments) {
  std::string kernel = arguments.kernel;
  if (kernel.empty()) {
    if (arguments.types.empty() || arguments.sizes.empty()) {
      throw std::invalid_argument("dump needs --type and --size, or --kernel");
    }
    kernel = choice(arguments.types[0], arguments.sizes[0],
                    arguments.order.value_or(Order::ascending), arguments.purpose)
                 .kernel;
  }
  const std::string text = dump(kernel, arguments.format);
  if (!arguments.output.empty()) {
    std::ofstream file(arguments.output, std::ios::binary);
    if (!(file << text).flush()) {
      throw std::system_error(errno, std::generic_category(), "cannot write " + arguments.output);
    }
  } else if (arguments.format == DumpFormat::bytes && is_terminal(stdout)) {
    throw std::invalid_argument("raw bytes would garble the terminal; use --output or a pipe");
  } else {
    std::cout << text;
  }
}

}  // namespace jitsort::cli
