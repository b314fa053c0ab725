#include "runtime/runtime.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/backend.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families.hpp"
#include "runtime/debugger.hpp"
#include "runtime/dump.hpp"
#include "runtime/retry_pause.hpp"
#include "runtime/rule_kernels.hpp"
#include "tuner/candidates.hpp"

namespace jitsort {
namespace {

std::string why_code_cannot_run() {
  if (backend::highest_isa() == Isa::portable) return "this build has the portable kernels alone";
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

// Of several entries that would do, the last was written last.
const Decision* find_saved(const std::vector<Decision>& saved, SizeRange slot, TuningEffort least) {
  const auto found = std::find_if(saved.rbegin(), saved.rend(), [&](const Decision& decision) {
    return decision.sizes.covers(slot) && decision.effort >= least;
  });
  return found == saved.rend() ? nullptr : &*found;
}

std::vector<SizeRange> slots_of(const TuningRequest& request) {
  const Operation operation = request.problems[0].operation;
  return request.only_size ? std::vector{slot_of(*request.only_size, operation)}
                           : all_slots(operation);
}

}  // namespace

Runtime::Runtime(const jitsort_options* options) : cpu_(detect_cpu()) {
  const Settings settings = Settings::from_environment();
  machine_ = {cpu_.model, cpu_.features, Isa::portable, cpu_.core_models};
  apply(options != nullptr ? settings.overridden_by(*options) : settings, true);
  if (!settings_.ignored.empty()) log_(LogLevel::warning, "ignoring ", settings_.ignored);
}

void Runtime::configure(const jitsort_options& options) {
  apply(settings_.overridden_by(options), options.profile != nullptr);
}

void Runtime::apply(Settings settings, bool reload_profile) {
  const bool has_new_dump_folder = settings.dump_folder != settings_.dump_folder;
  settings_ = std::move(settings);
  retry_pause.reset();
  log_.configure(settings_.log_level, settings_.log_callback, settings_.log_user);

  const Isa old_level = machine_.level;
  choose_level();
  if (machine_.level != old_level) choices_.clear();
  if (machine_.level != old_level || reload_profile) {
    log_(LogLevel::info, cpu_.model, " at level ", traits_of(machine_.level).name, ": ",
         level_reason_);
    profile_ = ProfileSource::load(settings_, machine_, log_);
  }
  update_perf_map();
  if (!has_new_dump_folder) return;
  dumped_.clear();
  for (size_t index = 0; index < kProblems; ++index) {
    for (const Chosen* choice : choices_.all(problem_at(index)))
      dump_if_asked(choice->decision.kernel);
  }
}

void Runtime::choose_level() {
  Isa level = cpu_.level;
  level_reason_ = "the highest that this CPU has";
  if (const std::optional<Isa> cap = settings_.isa_cap; cap && *cap != level) {
    while (!includes(*cap, level)) level = traits_of(level).below;
    level_reason_ = concat(settings_.isa_cap_source, " asks for ", traits_of(*cap).name,
                           level == *cap ? "" : ", which this CPU lacks");
  }
  if (level != Isa::portable && code_refusal_.empty()) code_refusal_ = why_code_cannot_run();
  if (level != Isa::portable && !code_refusal_.empty()) {
    level = Isa::portable;
    level_reason_ = code_refusal_;
  }
  if (level != machine_.level) rule_kernels.forget();
  machine_.level = level;
}

void Runtime::with_fallback(const std::function<void()>& action) {
  try {
    action();
  } catch (const Unsupported& error) {
    // The process has entered a sandbox since it started. Code that is mapped already still runs.
    code_refusal_ = error.what();
    choose_level();
    log_(LogLevel::warning, "portable kernels serve from here on: ", code_refusal_);
    profile_ = ProfileSource::load(settings_, machine_, log_);
    action();
  }
}

void Runtime::tune(const TuningRequest& request) {
  if (profile_.is_worth_retrying) profile_ = ProfileSource::load(settings_, machine_, log_);
  try {
    with_fallback([&] { tune_at_level(request); });
  } catch (const Shortage& error) {
    if (request.on_shortage == OnShortage::fail) throw;
    log_(LogLevel::warning, "portable kernels serve until the next init: ", error.what());
    publish_stopgaps(request);
  }
}

void Runtime::publish_stopgaps(const TuningRequest& request) {
  std::vector<Chosen> chosen;
  for (const SizeRange slot : slots_of(request)) {
    for (const Problem problem : request.problems) {
      if (is_settled(problem, slot, TuningEffort::estimate)) continue;
      const auto specs = candidates_for(problem, slot, Isa::portable, TuningEffort::estimate);
      chosen.push_back({{specs.front(), slot}, Origin::stopgap});
    }
  }
  publish(chosen, nullptr, true);
}

bool Runtime::is_settled(Problem problem, SizeRange slot, TuningEffort effort) const {
  for (size_t n = slot.min; n <= column_of(slot.max); ++n) {
    const Chosen* const current = choices_.at(problem, n);
    if (current == nullptr || current->origin == Origin::stopgap) return false;
    if (current->origin != Origin::forced && current->decision.effort < effort) return false;
  }
  return true;
}

Trial Runtime::trial_of(Problem problem, SizeRange slot) {
  if (!shares_lanes(problem.operation)) return {problem, slot};
  const KernelSpec single =
      resolve({problem.item, problem.direction}, slot.min, OnShortage::fail).decision.kernel;
  return {problem, slot, &store_.at(single)};
}

void Runtime::tune_at_level(const TuningRequest& request) {
  const Isa level = machine_.level;
  // A first call takes whatever the profile has, because it is in a hurry.
  const TuningEffort least = request.only_size ? TuningEffort::estimate : request.effort;
  std::vector<std::vector<Decision>> saved(request.problems.size());
  for (size_t i = 0; !request.retune && i < saved.size(); ++i) {
    saved[i] =
        profile_.profile.decisions(request.problems[i], level, [&](const std::string& cause) {
          log_(LogLevel::warning, "profile ", profile_.path, ": skipping an entry: ", cause);
        });
  }

  Tuner tuner(store_, level, [this](const auto& spec, auto ns) { report_time(spec, ns); });
  std::vector<Chosen> chosen;
  for (const SizeRange slot : slots_of(request)) {
    std::optional<Decision> timed;
    for (size_t i = 0; const Problem problem : request.problems) {
      const Decision* const known = find_saved(saved[i++], slot, least);
      if (!request.retune && is_settled(problem, slot, request.effort)) continue;
      if (known != nullptr) {
        chosen.push_back({*known, Origin::profile});
        chosen.back().decision.sizes = slot;
        continue;
      }
      const Trial trial = trial_of(problem, slot);
      if (timed)
        timed =
            request.effort == TuningEffort::estimate ? std::nullopt : tuner.mirror(*timed, trial);
      if (!timed) timed = tuner.choose(trial, request.effort);
      chosen.push_back({*timed});
    }
    if (request.slot_done) request.slot_done();
  }
  if (level != machine_.level) throw Unsupported(code_refusal_);
  publish(chosen, &tuner.candidates(), !request.retune);
}

const Chosen& Runtime::resolve(Problem problem, size_t n, OnShortage on_shortage) {
  if (!is_settled(problem, {column_of(n), column_of(n)}, TuningEffort::estimate))
    tune({.problems = {problem}, .only_size = n, .on_shortage = on_shortage});
  return *choices_.at(problem, n);
}

const Kernel* Runtime::resolve_by_rule(Problem problem, size_t n, Ranks ranks) {
  const uint32_t key = RuleKernels::key_of(problem, n, ranks);
  if (const std::optional<const Kernel*> known = rule_kernels.find(key)) return *known;
  std::optional<KernelSpec> spec;
  with_fallback([&] {
    spec = kernel_by_rule(problem, n, ranks, machine_.level);
    if (spec) build({&*spec, 1});
  });
  const Kernel* const kernel = spec ? &store_.at(*spec) : nullptr;
  rule_kernels.set(key, kernel);
  if (spec) {
    if (log_.wants(LogLevel::info))
      log_(LogLevel::info, "selected ", spec->name(), " for ", n, " items (by rule)");
    dump_if_asked(*spec);
  }
  return kernel;
}

void Runtime::force(const KernelSpec& spec) {
  if (family_of(spec).is_part()) {
    throw BadArgument(concat(spec.name(), " is a part of other kernels, and sorts nothing alone"));
  }
  if (static_cast<size_t>(spec.problem().operation) >= kTunedOperations)
    throw BadArgument(concat(spec.name(), " is chosen by rule, and cannot be forced"));
  SizeRange sizes = spec.sizes;
  if (!sizes.covers({kMaxTabledSize + 1, kUnbounded}))
    sizes.max = std::min(sizes.max, kMaxTabledSize);
  if (sizes.min > sizes.max) {
    throw BadArgument(concat(spec.name(), ": all sizes above 1024 share a kernel; write 1025-up"));
  }
  if (!includes(machine_.level, spec.isa)) {
    throw Unsupported(concat(spec.name(), " cannot run at level ", traits_of(machine_.level).name,
                             " (", level_reason_, ')'));
  }
  publish(std::array{Chosen{{spec, sizes}, Origin::forced}}, nullptr, false);
}

void Runtime::build(std::span<const KernelSpec> specs, const KernelStore* donor) {
  const size_t known = store_.placed().size();
  store_.build(specs, donor);
  if (store_.placed().size() != known) announce_to_debugger(store_.placed().subspan(known));
  update_perf_map();
}

void Runtime::update_perf_map() {
  try {
    if (!settings_.perf_map) return;
    perf_map_.update(store_.placed());
    if (store_.has_code_in_files() && !std::exchange(has_warned_of_perf_, true))
      log_(LogLevel::warning, "perf ignores its map for code that had to go in a memory file");
  } catch (const FileError& error) {
    log_(LogLevel::error, "cannot write the perf map: ", error.what());
  }
}

void Runtime::publish(std::span<const Chosen> chosen, const KernelStore* donor, bool keep_forced) {
  std::vector<KernelSpec> specs;
  specs.reserve(chosen.size());
  for (const Chosen& choice : chosen) specs.push_back(choice.decision.kernel);
  build(specs, donor);
  for (const Chosen& choice : chosen) {
    const KernelSpec& spec = choice.decision.kernel;
    choices_.publish(choice, store_.at(spec), keep_forced);
    if (log_.wants(LogLevel::info)) {
      log_(LogLevel::info, "selected ", spec.name(), " for ", choice.decision.sizes.name(),
           " items (", choice.origin_name(), ')');
    }
    dump_if_asked(spec);
  }
}

void Runtime::report_time(const KernelSpec& spec, std::optional<double> ns) const {
  if (!ns) {
    log_(LogLevel::error, spec.name(), " gave a wrong result and is not used");
  } else if (log_.wants(LogLevel::debug)) {
    const long tenths = std::lround(*ns * 10);
    log_(LogLevel::debug, "timed ", spec.name(), ": ", tenths / 10, '.', tenths % 10, " ns");
  }
}

void Runtime::dump_if_asked(const KernelSpec& spec) {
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

void Runtime::save_profile(const char* path) {
  const std::string target = path != nullptr ? path : profile_.path;
  if (target.empty()) {
    throw BadArgument("there is nowhere to save the profile: name a file, or set JITSORT_PROFILE");
  }
  // Another file also receives what was loaded. The file that was loaded may have newer entries.
  const bool is_loaded_file = target == profile_.path;
  std::vector<std::vector<Decision>> decisions;
  for (size_t index = 0; index < kProblems; ++index) {
    if (!is_loaded_file)
      decisions.push_back(profile_.profile.decisions(problem_at(index), machine_.level));
    decisions.emplace_back();
    for (const Chosen* choice : choices_.all(problem_at(index))) {
      // Kernels from before a fall to the portable level still serve, but are not that level's.
      if (choice->origin == Origin::tuned && includes(machine_.level, choice->decision.kernel.isa))
        decisions.back().push_back(choice->decision);
    }
  }
  const size_t entries = save_decisions(target, decisions, machine_);
  log_(LogLevel::info, "saved ", entries, " choices to ", target);
  if (is_loaded_file) profile_ = ProfileSource::load(settings_, machine_, log_);
}

}  // namespace jitsort
