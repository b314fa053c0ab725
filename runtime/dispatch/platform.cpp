#include "runtime/dispatch/platform.hpp"

#include <utility>

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/cpu.hpp"
#include "kernels/starter/starter_set.hpp"

namespace jitsort {
namespace {

std::string why_code_cannot_run() {
  try {
    CodeRegion region;
    region.append(std::array<uint8_t, 4>{}, 1);
    region.seal();
    return "";
  } catch (const Unsupported& error) {
    return error.what();
  } catch (const Shortage&) {
    return "";  // it may; the first kernel will tell
  }
}

std::string about_starters(Isa permitted) {
  const Slot any = sort_slot(Item::u32, Direction::ascending, graded_slot_of(kUnbounded));
  const std::optional<Starter> starter = find_starter(any, permitted);
  if (!starter || !generates_code(starter->spec.isa)) return "";
  return concat("; starter kernels for ", traits_of(starter->spec.isa).name,
                " serve where they can");
}

}  // namespace

Platform::Platform(const Settings& settings, const Log& log) : settings_(settings), log_(log) {
  Cpu cpu = detect_cpu();
  machine_ = {std::move(cpu.model), std::move(cpu.features), Isa::portable,
              std::move(cpu.core_models)};
  if (!generates_code(backend::highest_isa()))
    code_refusal_ = "this build has the portable kernels alone";
}

void Platform::choose_level() {
  settle_level();
  needs_probe_ = generates_code(machine_.level);
}

void Platform::settle_level() {
  Isa level = settings_.permitted_level();
  level_reason_ = "the highest that this CPU has";
  if (const std::optional<Isa> cap = settings_.isa_cap; cap && *cap != detect_level()) {
    level_reason_ = concat(settings_.isa_cap_source, " asks for ", traits_of(*cap).name,
                           level == *cap ? "" : ", which this CPU lacks");
  }
  if (generates_code(level) && refuses_code()) {
    level_reason_ = code_refusal_ + about_starters(level);
    level = Isa::portable;
  }
  if (std::exchange(machine_.level, level) == level) return;
  is_level_logged_ = false;
  reload_profile();
}

void Platform::refuse_code(const std::string& cause) {
  code_refusal_ = cause;
  settle_level();
}

void Platform::log_level() {
  if (std::exchange(is_level_logged_, true)) return;
  log_(LogLevel::info, machine_.cpu, " at level ", traits_of(machine_.level).name, ": ",
       level_reason_);
}

bool Platform::prepare_further() {
  if (needs_probe_) {
    refuse_code(why_code_cannot_run());
    needs_probe_ = false;
    return true;
  }
  if (!loader_) return false;
  log_level();
  if (std::optional<ProfileSource> loaded = loader_->advance(settings_, machine_, log_)) {
    profile_ = std::move(*loaded);
    saved_.clear();
    loader_.reset();
  }
  return true;
}

const std::vector<Decision>& Platform::saved_decisions(const Problem& problem) {
  if (const auto known = saved_.find(problem); known != saved_.end()) return known->second;
  const auto skipped = [&](const std::string& cause) {
    log_(LogLevel::warning, "profile ", profile_.path, ": skipping an entry: ", cause);
  };
  return saved_.emplace(problem, profile_.profile.decisions(problem, machine_.level, skipped))
      .first->second;
}

}  // namespace jitsort
