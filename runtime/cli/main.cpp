// The command line of `jitsort`.
#include <CLI/CLI.hpp>
#include <charconv>
#include <iostream>

#include "runtime/cli/commands.hpp"
#include "runtime/cli/system.hpp"

namespace jitsort::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kBadUsage = 2;

template <class Value>
using Names = std::vector<std::pair<std::string, Value>>;

template <class Value>
Names<Value> names_of(std::initializer_list<Value> values) {
  Names<Value> names;
  for (const Value value : values) names.emplace_back(name_of(value), value);
  return names;
}

template <class Value>
std::string list_of(const Names<Value>& names) {
  return CLI::detail::join(
      names, [](const auto& entry) { return entry.first; }, ", ");
}

// An option whose values are names. A wrong one gets the list of right ones.
template <class Value, class Store>
CLI::Option* add_named(CLI::App& command, const std::string& flags, const std::string& help,
                       const Names<Value>& names, Store store) {
  const auto parse = [=](const std::string& text) {
    for (const auto& [known, value] : names) {
      if (known == CLI::detail::to_lower(text)) return store(value);
    }
    throw CLI::ValidationError("unknown name '" + text + "'; choose from " + list_of(names));
  };
  return command.add_option(flags)
      ->description(help + ": " + list_of(names))
      ->type_name("NAME")
      ->each(parse);
}

CLI::Option* allow_many(CLI::Option* option) {
  return option->delimiter(',')->expected(1, -1)->multi_option_policy(
      CLI::MultiOptionPolicy::TakeAll);
}

class CommandLine {
 public:
  CommandLine() {
    app_.set_version_flag("--version", version());
    app_.footer(
        "The variables JITSORT_ISA, JITSORT_PROFILE, JITSORT_TUNE_FOR, JITSORT_LOG, JITSORT_DUMP "
        "and "
        "JITSORT_PERF_MAP apply.");

    add_json(add_command("info", "Show the CPU, the level in use and the profile", run_info));

    CLI::App& tune = add_command("tune", "Time the candidates and save the profile", run_tune);
    allow_many(add_type(tune, "Item types (default all)"));
    add_order(tune, "Order (default both)");
    add_named<Effort>(
        tune, "-e,--effort", "Effort (default quick)",
        {{"estimate", Effort::estimate}, {"quick", Effort::quick}, {"thorough", Effort::thorough}},
        [this](Effort effort) { arguments_.effort = effort; });
    tune.add_flag("--no-save", arguments_.no_save, "Leave the profile as it is");
    add_json(tune);
    tune.add_flag("--brief", arguments_.brief, "Print only a few of the choices for sort")
        ->excludes("--json");

    CLI::App& dump = add_command("dump", "Show the selected kernel, or a named one", run_dump);
    dump.add_option("-k,--kernel", arguments_.kernel, "A kernel's full name")
        ->excludes(add_type(dump, "Item type"), add_size(dump, "Number of items", SIZE_MAX),
                   add_order(dump, "Order (default asc)"), add_purpose(dump));
    add_named<DumpFormat>(dump, "-f,--format", "Format (default asm)",
                          {{"asm", DumpFormat::assembly},
                           {"bytes", DumpFormat::bytes},
                           {"network", DumpFormat::network_text},
                           {"svg", DumpFormat::network_svg}},
                          [this](DumpFormat format) { arguments_.format = format; });
    dump.add_option("-o,--output", arguments_.output, "File to write (default standard output)");

    CLI::App& list = add_command("candidates", "Name the kernels for one size", run_candidates);
    add_type(list, "Item type")->required();
    add_size(list, "Number of items", SIZE_MAX)->required();
    add_order(list, "Order (default asc)");
    add_purpose(list);
    add_json(list);

    CLI::App& bench = add_command("bench", "Compare with std::sort, checking both", run_bench);
    allow_many(add_type(bench, "Item types (default u32, f64, kv64)"));
    allow_many(add_size(bench, "Numbers of items, up to 100000000", 100'000'000));
    add_order(bench, "Order (default asc)");
    bench.add_option("-k,--kernel", arguments_.kernel, "Force this kernel");
    add_json(bench);

    CLI::App& verify =
        add_command("verify", "Check every candidate kernel on this CPU", run_verify);
    allow_many(add_type(verify, "Item types (default all)"));
    add_order(verify, "Order (default both)");
    verify
        .add_option("--up-to", arguments_.up_to,
                    "Largest network to run on all 2^n zero-one inputs (default 16)")
        ->check(CLI::Range(2, 24));

    add_export();
  }

  int run(int argc, char** argv) {
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error) == 0 ? 0 : kBadUsage;
    }
    if (command_ == nullptr || app_.remaining_size() != 0) {
      if (argc > 1)
        std::cerr << "jitsort: the command comes first, and '" << argv[1] << "' is not one\n\n";
      app_.clear();
      std::cerr << app_.help();
      return kBadUsage;
    }
    // `info` prints what would be warned of, and `tune` is the cure for it.
    if (!is_variable_set("JITSORT_LOG"))
      settings_.log_level = command_ == run_info || command_ == run_tune ? "error" : "warning";
    configure(settings_);
    if (const Info facts = info(); facts.ignored_settings[0] != '\0') {
      throw std::invalid_argument(facts.ignored_settings);
    }
    command_(arguments_);
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
    return 0;
  }

 private:
  using Command = void (*)(const Arguments&);

  CLI::App& add_command(const char* name, const char* help, Command command) {
    CLI::App& added = *app_.require_subcommand(0, 1)->allow_extras()->add_subcommand(name, help);
    added.allow_extras(false)->callback([this, command] { command_ = command; });
    const auto add_setting = [&](const char* flag, const char* what, auto& setting) {
      added.add_option_function<std::string>(
          flag, [&setting](const std::string& value) { setting = value; }, what);
    };
    add_setting("--isa", "Highest level: portable, scalar, avx2, avx512, neon", settings_.isa);
    add_setting("--profile", "Profile file (default: in the cache folder)", settings_.profile);
    add_setting("--tune-for", "How short arrays arrive: at-rest, just-written, both",
                settings_.tune_for);
    return added;
  }

  void add_export() {
    CLI::App& command =
        add_command("export", "Write kernels as C and assembly that need no jitsort", run_export);
    // An export has several levels, and they need not be this CPU's.
    command.remove_option(command.get_option("--isa"));
    ExportArguments& given = arguments_.exported;
    const auto add_list = [&](const char* flag, std::string& list, const char* help) {
      command.add_option(flag, list, help)->type_name("LIST")->join(',');
    };
    allow_many(add_type(command, "Item types (the 8-bit and 128-bit ones are refused)"))
        ->required();
    command.add_option("--name", given.name, "Start of each file's and function's name")
        ->required();
    command.add_option("-o,--out", given.folder, "Folder to write to (default the current one)");
    add_order(command, "Order (default both)");
    add_list("--isa", given.levels, "Levels to carry, as in avx2,scalar (default all)");
    add_list("--sizes", given.sizes, "Sizes that get kernels, as in 2-100,128 (default 2-1024)");
    add_list("--rows", given.rows, "Row lengths that get kernels, up to 48, as in 3,8-16");
    add_list("--select", given.select, "Row lengths with ranks to select, as in 9:4,16:0-3");
  }

  CLI::Option* add_type(CLI::App& command, const char* help) {
    Names<Type> names;
    for (const Type type : every_type()) names.emplace_back(name(type), type);
    return add_named(command, "-t,--type", help, names,
                     [this](Type type) { arguments_.types.push_back(type); });
  }

  CLI::Option* add_order(CLI::App& command, const char* help) {
    return add_named<Order>(command, "--order", help,
                            names_of({Order::ascending, Order::descending}),
                            [this](Order order) { arguments_.order = order; });
  }

  CLI::Option* add_purpose(CLI::App& command) {
    Names<Purpose> names;
    for (const PurposeTraits& purpose : kPurposes) names.emplace_back(purpose.name, purpose.id);
    names.emplace_back("segments", Purpose::rows);
    names.emplace_back("select", Purpose::median_rows);
    return add_named(command, "--for", "Operation (default sort)", names,
                     [this](Purpose purpose) { arguments_.purpose = purpose; });
  }

  CLI::Option* add_size(CLI::App& command, const char* help, size_t largest) {
    const auto parse = [this, largest](const std::string& text) {
      size_t n = 0;
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), n);
      if (error != std::errc{} || *end != '\0' || n < 2 || n > largest) {
        throw CLI::ValidationError("'" + text + "' is not a whole number from 2 to " +
                                   std::to_string(largest));
      }
      arguments_.sizes.push_back(n);
    };
    return command.add_option("-n,--size")->description(help)->type_name("N")->each(parse);
  }

  void add_json(CLI::App& command) { command.add_flag("--json", arguments_.json, "Print JSON"); }

  CLI::App app_{"Tunes, inspects and times jitsort's sorting kernels.", "jitsort"};
  Arguments arguments_;
  Options settings_;
  Command command_ = nullptr;
};

}  // namespace
}  // namespace jitsort::cli

int main(int argc, char** argv) {
  using namespace jitsort::cli;
  const auto fail = [](const std::exception& error, int code) {
    std::cerr << "jitsort: " << error.what() << '\n';
    return code;
  };
  try {
    return CommandLine().run(argc, argv);
  } catch (const jitsort::Error& error) {
    return fail(error, error.status() == JITSORT_ERROR_ARGUMENT ? kBadUsage : kFailed);
  } catch (const std::invalid_argument& error) {
    return fail(error, kBadUsage);
  } catch (const std::exception& error) {
    return fail(error, kFailed);
  }
}
