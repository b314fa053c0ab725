#include "runtime/dispatch/starter_service.hpp"

namespace jitsort {
namespace {

void replace_in_cells(const Slot& slot, const Kernel* expected, const Kernel* kernel) {
  for_each_cell(slot.sizes, [&](size_t n) { dispatch_table.replace(slot, n, expected, kernel); });
}

void forget_use(UntunedSlot& untuned) {
  untuned.starter = nullptr;
  untuned.credit = 0;
  untuned.is_reported = false;
}

}  // namespace

constinit StarterService starter_service;

[[gnu::hot]] StarterPolicy StarterPolicy::of(const Settings& settings) {
  return {true, settings.permitted_level(), settings.autotune,
          settings.log_level != LogLevel::off || !settings.dump_folder.empty()};
}

[[gnu::hot]] StarterPolicy StarterService::policy() {
  StarterPolicy current = policy_;
  if (current.is_known) return current;
  policy_.compare_exchange_strong(current, StarterPolicy::of(Settings::from_environment()));
  return policy_;
}

[[gnu::hot]] const Kernel* StarterService::serve(const Slot& slot, UntunedSlot& untuned) {
  while (true) {
    const StarterPolicy used = policy();
    const std::optional<Starter> starter = find_starter(slot, used.level);
    if (!starter) return nullptr;
    untuned.starter = starter->kernel;
    if (used.autotune == Autotune::off) replace_in_cells(slot, nullptr, starter->kernel);
    // Either set_policy sees those writes, or this sees its policy.
    if (policy() == used) {
      if (used.has_reports) has_news = true;
      return starter->kernel;
    }
    if (used.autotune == Autotune::off) replace_in_cells(slot, starter->kernel, nullptr);
  }
}

void StarterService::set_policy(StarterPolicy policy, const Choices& choices) {
  const StarterPolicy old = policy_.exchange(policy);
  if (old.is_known && policy.has_reports) has_news = true;
  if (!old.is_known || (old.level == policy.level && old.autotune == policy.autotune)) return;
  if (old.level != policy.level) std::fill(has_batches_.begin(), has_batches_.end(), false);
  dispatch_table.for_each_untuned([&](const Slot& slot, UntunedSlot& untuned) {
    for_each_cell(slot.sizes, [&](size_t n) {
      if (choices.at(slot, n) == nullptr) dispatch_table.set(slot, n, nullptr);
    });
    if (old.level != policy.level) forget_use(untuned);
  });
}

void StarterService::start_afresh() {
  policy_ = StarterPolicy{};
  dispatch_table.empty_all();
  dispatch_table.for_each_untuned([](const Slot&, UntunedSlot& untuned) { forget_use(untuned); });
}

std::vector<ServingStarter> StarterService::serving(const Choices& choices,
                                                    const std::optional<Problem>& only) {
  std::vector<ServingStarter> all;
  const auto add = [&](const Slot& slot, UntunedSlot& untuned) {
    if (untuned.starter == nullptr || !choices.has_gaps_in(slot)) return;
    if (const auto starter = find_starter(slot, policy().level))
      all.push_back({slot, Chosen::of(*starter, slot.sizes, Origin::starter), &untuned});
  };
  dispatch_table.for_each_untuned(add, only);
  return all;
}

}  // namespace jitsort
