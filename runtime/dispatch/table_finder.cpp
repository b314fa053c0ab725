#include "runtime/dispatch/table_finder.hpp"

#include "runtime/dispatch/runtime.hpp"
#include "runtime/dispatch/runtime_lock.hpp"
#include "runtime/dispatch/work_meter.hpp"

namespace jitsort {
namespace {

// The steps of a tuning take about a tenth of the time of the sorts that pay for them.
constexpr int64_t kWorkBeforeTuning = 10'000 * kWorkPerMicrosecond;
constexpr int64_t kWorkPerStep = 2'500 * kWorkPerMicrosecond;

// A step starts no further piece of tuning after this long. The longest piece, which generates the
// largest kernel, takes most of a millisecond on an AMD Zen 1.
constexpr int64_t kStepNanoseconds = 200'000;

// One call in a slot whose cell is empty.
class UntunedCall {
 public:
  UntunedCall(const Slot& slot, UntunedSlot& untuned, int64_t work)
      : slot_(slot), untuned_(untuned), work_(work) {}

  // Throws std::bad_alloc.
  [[gnu::hot]] void attend(int64_t gathered_work) {
    const StarterPolicy policy = starter_service.policy();
    const bool has_starter = (untuned_.starter != nullptr && policy.autotune != Autotune::off) ||
                             starter_service.serve(slot_, untuned_) != nullptr;
    is_eager_ = policy.autotune == Autotune::eager || !has_starter;
    const bool tunes = policy.autotune != Autotune::off &&
                       (untuned_.credit += gathered_work + work_) >= threshold();
    const bool reports = policy.has_reports && has_starter && !untuned_.is_reported;
    if ((!tunes && !reports) || os::holds_lock()) return;
    const auto use = [&](RuntimeLock& lock) {
      if (tunes) tune(lock);
      if (reports) lock.unprepared_runtime().report_starters();
    };
    with_runtime_lock(use, os::IfBusy::skip);
  }

 private:
  [[nodiscard]] int64_t threshold() const { return is_eager_ ? 0 : kWorkBeforeTuning; }

  void tune(RuntimeLock& lock) {
    // Credit that built up while the lock was busy must not buy one short call many steps.
    untuned_.credit = is_eager_ ? 0 : kWorkBeforeTuning - kWorkPerStep;
    const int64_t steps = 1 + work_ / kWorkPerStep;
    const int64_t deadline =
        is_eager_ ? INT64_MAX : os::steady_nanoseconds() + steps * kStepNanoseconds;
    Runtime& runtime = lock.unprepared_runtime();
    try {
      while (os::steady_nanoseconds() < deadline && runtime.tune_further(slot_)) continue;
    } catch (const std::exception& error) {
      untuned_.credit = threshold() - kWorkBeforeTuning;
      runtime.log()(LogLevel::warning, "cannot tune, and will try again later: ", error.what());
    }
  }

  Slot slot_;
  UntunedSlot& untuned_;
  int64_t work_;
  bool is_eager_ = false;
};

[[gnu::hot, gnu::noinline]] const Kernel& find_after_attending(const Problem& problem, size_t n,
                                                               UntunedSlot& untuned,
                                                               int64_t work) noexcept {
  try {
    UntunedCall({problem, problem.operation->slot_of(n)}, untuned, work).attend(work_meter.take());
  } catch (...) {
    // There is no memory even for the message.
  }
  const Kernel* kernel = dispatch_table.find(problem, n);
  if (kernel == nullptr) kernel = untuned.starter;
  return kernel != nullptr ? *kernel : problem.operation->stand_in(problem.item, problem.direction);
}

}  // namespace

[[gnu::hot]] const Kernel& TableFinder::find(const Problem& problem, size_t n,
                                             size_t arrays) const noexcept {
  if (const Kernel* const kernel = dispatch_table.find(problem, n)) return *kernel;
  UntunedSlot* const untuned = dispatch_table.untuned(problem, n);
  if (untuned == nullptr) return problem.operation->stand_in(problem.item, problem.direction);
  const int64_t work = work_of_sorting(n, layout_of(problem.item).bytes, arrays);
  const Kernel* const starter = untuned->starter.load(std::memory_order_acquire);
  return starter != nullptr && work_meter.try_to_add(work)
             ? *starter
             : find_after_attending(problem, n, *untuned, work);
}

}  // namespace jitsort
