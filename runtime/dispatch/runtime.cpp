#include "runtime/dispatch/runtime.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/codegen/backend.hpp"
#include "kernels/model/family.hpp"
#include "runtime/dispatch/retry_pause.hpp"

namespace jitsort {
namespace {

std::string why_code_cannot_run() {
  if (!generates_code(backend::highest_isa())) return "this build has the portable kernels alone";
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

void check_room_for(const Problem& problem, size_t n) {
  if (!dispatch_table.has_room_for(problem, n)) {
    throw Unsupported(concat(DispatchTable::kMostShapes,
                             " shapes of selection have kernels already, and no more can"));
  }
}

}  // namespace

std::vector<SizeRange> TuningRequest::slots() const {
  const Operation& operation = *problems[0].operation;
  return only_size ? std::vector{operation.slot_of(*only_size)} : all_slots(operation);
}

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
  reporter_.announce_new_code();
  if (!has_new_dump_folder) return;
  reporter_.forget_dumps();
  for (const Problem& problem : choices_.problems()) {
    for (const Chosen* choice : choices_.all(problem)) reporter_.dump(choice->decision.kernel);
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
  if (generates_code(level) && code_refusal_.empty()) code_refusal_ = why_code_cannot_run();
  if (generates_code(level) && !code_refusal_.empty()) {
    level = Isa::portable;
    level_reason_ = code_refusal_;
  }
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
    if (!shortage_.empty() && !has_stopgaps()) shortage_.clear();
  } catch (const Shortage& error) {
    shortage_ = error.what();
    if (request.on_shortage == OnShortage::fail) throw;
    log_(LogLevel::warning, "portable kernels serve until the next init: ", error.what());
    publish_stopgaps(request);
  }
}

void Runtime::publish_stopgaps(const TuningRequest& request) {
  Tuner tuner = make_tuner(Isa::portable);
  std::vector<Chosen> chosen;
  for (const SizeRange sizes : request.slots()) {
    for (const Problem& problem : request.problems) {
      if (!is_settled({problem, sizes}, TuningEffort::estimate))
        chosen.push_back({tuner.estimate({problem, sizes}), Origin::stopgap});
    }
    if (request.slot_done) request.slot_done();
  }
  publish(chosen, nullptr, true);
}

bool Runtime::has_stopgaps() const {
  return std::ranges::any_of(choices_.problems(), [&](const Problem& problem) {
    return std::ranges::count(choices_.all(problem), Origin::stopgap, &Chosen::origin) != 0;
  });
}

std::string Runtime::level_reason() const {
  if (shortage_.empty()) return level_reason_;
  return concat(level_reason_, "; portable code serves some sizes for now: ", shortage_);
}

bool Runtime::is_settled(const Slot& slot, TuningEffort effort) const {
  for (size_t n = slot.sizes.min; n <= tabled_size(slot.sizes.max); ++n) {
    const Chosen* const current = choices_.at(slot, n);
    if (current == nullptr || current->origin == Origin::stopgap) return false;
    if (current->origin != Origin::forced && current->decision.effort < effort) return false;
  }
  return true;
}

const Kernel* Runtime::helper_for(const Slot& slot) {
  const Operation* const other = slot.operation->builds_on;
  if (other == nullptr) return nullptr;
  const KernelSpec& helper =
      resolve({other, slot.item, slot.direction}, slot.sizes.min).decision.kernel;
  // A forced kernel may take only some of the slot's sizes.
  return helper.sizes.covers(slot.sizes) ? &store_.at(helper) : nullptr;
}

Tuner Runtime::make_tuner(Isa level) const {
  const auto report = [this](const KernelSpec& spec, std::optional<double> ns) {
    if (!ns) {
      log_(LogLevel::error, spec.name(), " gave a wrong result and is not used");
    } else if (log_.wants(LogLevel::debug)) {
      const long tenths = std::lround(*ns * 10);
      log_(LogLevel::debug, "timed ", spec.name(), ": ", tenths / 10, '.', tenths % 10, " ns");
    }
  };
  return {store_, level, report};
}

void Runtime::tune_at_level(const TuningRequest& request) {
  const Isa level = machine_.level;
  const bool is_timed = request.effort >= request.problems[0].operation->timed_from;
  const TuningEffort effort = is_timed ? request.effort : TuningEffort::estimate;
  const TuningEffort least_saved = request.takes_any_saved_choice ? TuningEffort::estimate : effort;
  std::vector<std::vector<Decision>> saved(request.problems.size());
  for (size_t i = 0; !request.retune && i < saved.size(); ++i) {
    saved[i] =
        profile_.profile.decisions(request.problems[i], level, [&](const std::string& cause) {
          log_(LogLevel::warning, "profile ", profile_.path, ": skipping an entry: ", cause);
        });
  }

  Tuner tuner = make_tuner(level);
  std::vector<Chosen> chosen;
  for (const SizeRange sizes : request.slots()) {
    std::optional<Decision> timed;  // for the other direction
    for (size_t i = 0; const Problem& problem : request.problems) {
      const Slot slot{problem, sizes};
      const Decision* const known = find_saved(saved[i++], sizes, least_saved);
      if (!request.retune && is_settled(slot, effort)) continue;
      if (known != nullptr) {
        chosen.push_back({*known, Origin::profile});
        chosen.back().decision.sizes = sizes;
      } else if (is_timed) {
        if (timed) timed = tuner.mirror(*timed, slot);
        if (!timed) timed = tuner.time(slot, helper_for(slot), effort);
        chosen.push_back({*timed});
      } else {
        chosen.push_back({tuner.estimate(slot)});
      }
    }
    if (request.slot_done) request.slot_done();
  }
  if (level != machine_.level) throw Unsupported(code_refusal_);
  publish(chosen, &tuner.candidates(), !request.retune);
}

const Chosen& Runtime::resolve(const Problem& problem, size_t n) {
  if (!is_settled({problem, {tabled_size(n), tabled_size(n)}}, TuningEffort::estimate)) {
    check_room_for(problem, n);
    try {
      // A first call takes whatever the profile has, because it is in a hurry.
      tune({.problems = {problem},
            .only_size = n,
            .on_shortage = OnShortage::fail,
            .takes_any_saved_choice = true});
    } catch (const Shortage&) {
      if (choices_.at(problem, n) == nullptr) throw;
    }
  }
  return *choices_.at(problem, n);
}

void Runtime::force(const KernelSpec& spec) {
  if (spec.family->is_part) {
    throw BadArgument(concat(spec.name(), " is a part of other kernels, and sorts nothing alone"));
  }
  SizeRange sizes = spec.sizes;
  if (!sizes.covers({kMaxTabledSize + 1, kUnbounded}))
    sizes.max = std::min(sizes.max, kMaxTabledSize);
  sizes.max = std::min(sizes.max, spec.operation->most_items);
  if (sizes.min > spec.operation->most_items) {
    throw BadArgument(concat(spec.name(), ": this operation has kernels for at most ",
                             spec.operation->most_items, " items"));
  }
  if (sizes.min > sizes.max) {
    throw BadArgument(concat(spec.name(), ": all sizes above 1024 share a kernel; write 1025-up"));
  }
  if (!includes(machine_.level, spec.isa)) {
    throw Unsupported(concat(spec.name(), " cannot run at level ", traits_of(machine_.level).name,
                             " (", level_reason_, ')'));
  }
  check_room_for(spec, sizes.min);
  publish(std::array{Chosen{{spec, sizes}, Origin::forced}}, nullptr, false);
}

void Runtime::publish(std::span<const Chosen> chosen, const KernelStore* donor, bool keep_forced) {
  std::vector<KernelSpec> specs;
  specs.reserve(chosen.size());
  for (const Chosen& choice : chosen) specs.push_back(choice.decision.kernel);
  store_.build(specs, donor);
  reporter_.announce_new_code();
  for (const Chosen& choice : chosen) {
    const KernelSpec& spec = choice.decision.kernel;
    choices_.publish(choice, store_.at(spec), keep_forced);
    if (log_.wants(LogLevel::info)) {
      log_(LogLevel::info, "selected ", spec.name(), " for ", choice.decision.sizes.name(),
           " items (", choice.origin_name(), ')');
    }
    reporter_.dump(spec);
  }
}

bool Runtime::is_worth_saving(const Chosen& choice) const {
  const KernelSpec& kernel = choice.decision.kernel;
  // Where every ordinary tuning takes the estimate, a profile need not repeat it.
  const bool is_default = choice.decision.effort == TuningEffort::estimate &&
                          kernel.operation->timed_from > TuningEffort::quick;
  // Kernels from before a fall to the portable level still serve, but are not that level's.
  return choice.origin == Origin::tuned && !is_default && includes(machine_.level, kernel.isa);
}

void Runtime::save_profile(const char* path) {
  const std::string target = path != nullptr ? path : profile_.path;
  if (target.empty()) {
    throw BadArgument("there is nowhere to save the profile: name a file, or set JITSORT_PROFILE");
  }
  // Another file also receives what was loaded. The file that was loaded may have newer entries.
  const bool is_loaded_file = target == profile_.path;
  std::vector<std::vector<Decision>> decisions;
  if (!is_loaded_file) {
    for (const Problem& problem : profile_.profile.problems())
      decisions.push_back(profile_.profile.decisions(problem, machine_.level));
  }
  for (const Problem& problem : choices_.problems()) {
    decisions.emplace_back();
    for (const Chosen* choice : choices_.all(problem)) {
      if (is_worth_saving(*choice)) decisions.back().push_back(choice->decision);
    }
  }
  const size_t entries = save_decisions(target, decisions, machine_);
  log_(LogLevel::info, "saved ", entries, " choices to ", target);
  if (is_loaded_file) profile_ = ProfileSource::load(settings_, machine_, log_);
}

}  // namespace jitsort
