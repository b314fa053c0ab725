// The process's choices and all that leads to them. Reached only through a RuntimeLock.
#pragma once

#include <functional>
#include <span>

#include "kernels/codegen/cpu.hpp"
#include "runtime/config/profile_source.hpp"
#include "runtime/dispatch/choices.hpp"
#include "runtime/inspect/reporter.hpp"

namespace jitsort {

// What to do where code cannot be mapped just now.
enum class OnShortage { fail, use_stopgaps };

struct TuningRequest {
  std::vector<Problem> problems;  // of one item and operation
  TuningEffort effort = TuningEffort::quick;
  std::optional<size_t> only_size{};  // unset: every slot
  bool retune = false;
  std::function<void()> slot_done{};
  OnShortage on_shortage = OnShortage::use_stopgaps;
  bool takes_any_saved_choice = false;  // even one made with less effort

  [[nodiscard]] std::vector<SizeRange> slots() const;
};

class Runtime {
 public:
  // `options` may be null. Only the environment applies then.
  explicit Runtime(const jitsort_options* options);

  void configure(const jitsort_options& options);
  void tune(const TuningRequest& request);

  // What serves n >= 2 items, tuned now if need be. It makes no stopgap, since sorts would then
  // never try again.
  const Chosen& resolve(const Problem& problem, size_t n);

  void force(const KernelSpec& spec);
  void save_profile(const char* path);

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Log& log() const { return log_; }
  [[nodiscard]] const Machine& machine() const { return machine_; }
  [[nodiscard]] std::string level_reason() const;
  [[nodiscard]] const ProfileSource& profile() const { return profile_; }
  [[nodiscard]] const Choices& choices() const { return choices_; }
  [[nodiscard]] const KernelStore& store() const { return store_; }

 private:
  void apply(Settings settings, bool reload_profile);
  void choose_level();
  // If `action` may not map code, runs it again at the portable level.
  void with_fallback(const std::function<void()>& action);
  void tune_at_level(const TuningRequest& request);
  void publish_stopgaps(const TuningRequest& request);
  [[nodiscard]] bool has_stopgaps() const;
  [[nodiscard]] bool is_settled(const Slot& slot, TuningEffort effort) const;
  [[nodiscard]] bool is_worth_saving(const Chosen& choice) const;
  const Kernel* helper_for(const Slot& slot);
  [[nodiscard]] Tuner make_tuner(Isa level) const;
  void publish(std::span<const Chosen> chosen, const KernelStore* donor, bool keep_forced);

  Cpu cpu_;
  Settings settings_;
  Log log_;
  std::string code_refusal_;  // why generated code cannot run; empty if it can
  std::string shortage_;      // why portable code serves for now; empty if none does
  Machine machine_;
  std::string level_reason_;
  ProfileSource profile_;
  KernelStore store_;
  Choices choices_;
  Reporter reporter_{store_, settings_, log_};
};

}  // namespace jitsort
