// Puts starter kernels into service and takes them out. A first call does so without the lock.
//
// Most of that call's time is page faults. So the functions on its way are marked hot, for which
// the linker puts them side by side.
#pragma once

#include <atomic>
#include <vector>

#include "kernels/starter/starter_set.hpp"
#include "runtime/config/settings.hpp"
#include "runtime/dispatch/choices.hpp"

namespace jitsort {

// As much of the settings as a call needs to know before it takes the lock.
// Aligned, or Clang would make its atomic operations calls to libatomic.
struct alignas(uint32_t) StarterPolicy {
  bool is_known = false;
  Isa level = Isa::portable;
  Autotune autotune = Autotune::off;
  bool has_reports = false;  // a log or a dump folder

  static StarterPolicy of(const Settings& settings);
  bool operator==(const StarterPolicy&) const = default;
};

struct ServingStarter {
  Slot slot;
  Chosen choice;
  UntunedSlot* untuned;
};

class StarterService {
 public:
  // The environment's, until the runtime sets another. Throws std::bad_alloc.
  StarterPolicy policy();

  // Returns the slot's starter, or null if the build has none. Where no tuning will follow, it also
  // fills the empty cells, so that later calls count nothing.
  const Kernel* serve(const Slot& slot, UntunedSlot& untuned);

  // An init cannot foresee the shapes of selection. Its program wants speed from the start, so each
  // is tuned at its first call.
  [[nodiscard]] bool was_left_by_init(const Problem& problem) const {
    return problem.operation->has_ranks && has_batches_[static_cast<size_t>(problem.item)];
  }

  // A starter serves that the log or the dump folder may not know of.
  std::atomic<bool> has_news = false;

  // The rest needs the lock.

  void set_policy(StarterPolicy policy, const Choices& choices);
  void note_init_of_batches(Item item) { has_batches_[static_cast<size_t>(item)] = true; }
  // For a process whose runtime is lost.
  void start_afresh();

  // Those that have served, and still have a size that nothing was chosen for.
  std::vector<ServingStarter> serving(const Choices& choices,
                                      const std::optional<Problem>& only = std::nullopt);

 private:
  alignas(4) std::atomic<StarterPolicy> policy_{};
  std::array<std::atomic<bool>, kItems.size()> has_batches_{};
};

extern StarterService starter_service;

}  // namespace jitsort
