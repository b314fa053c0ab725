#include "runtime/inspect/reporter.hpp"

#include <utility>

#include "kernels/codegen/backend.hpp"
#include "kernels/model/family.hpp"
#include "runtime/inspect/dump.hpp"

namespace jitsort {
namespace {

std::vector<os::NamedCode> with_names(std::span<const PlacedCode> kernels) {
  std::vector<os::NamedCode> named;
  named.reserve(kernels.size());
  for (const PlacedCode& kernel : kernels)
    named.push_back({kernel.spec.name(), kernel.bytes, kernel.call_frame});
  return named;
}

}  // namespace

void Reporter::announce_new_code() {
  const std::span<const PlacedCode> all = store_.placed();
  // Counted first, so that a failure cannot join the kernels of two mappings.
  const auto fresh = all.subspan(std::exchange(known_to_debugger_, all.size()));
  if (!fresh.empty()) os::announce_to_debugger(with_names(fresh), backend::unwind_rules());
  if (settings_.perf_map) update_perf_map();
}

void Reporter::update_perf_map() {
  if (std::exchange(profiled_process_, os::process_id()) != os::process_id())
    known_to_profiler_ = 0;
  const auto fresh = store_.placed().subspan(known_to_profiler_);
  if (fresh.empty()) return;
  try {
    os::announce_to_profiler(with_names(fresh));
    known_to_profiler_ += fresh.size();
  } catch (const FileError& error) {
    log_(LogLevel::error, "cannot write the perf map: ", error.what());
  }
  if (store_.has_code_in_files() && !std::exchange(has_warned_of_perf_, true))
    log_(LogLevel::warning, "perf ignores its map for code that had to go in a memory file");
}

void Reporter::dump(const KernelSpec& spec) {
  if (settings_.dump_folder.empty()) return;
  try {
    for (const KernelSpec& kernel : with_all_parts({&spec, 1})) {
      if (dumped_.contains(kernel)) continue;
      dump_kernel_to_folder(kernel, settings_.dump_folder);
      dumped_.insert(kernel);
    }
  } catch (const FileError& error) {
    log_(LogLevel::error, "cannot dump to ", settings_.dump_folder, ": ", error.what());
  }
}

}  // namespace jitsort
