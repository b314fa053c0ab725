// The C functions that report on the runtime.
#include "kernels/drivers/ordering.hpp"
#include "runtime/api_support.hpp"
#include "runtime/dump.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"
#include "tuner/candidates.hpp"

using namespace jitsort;

namespace {

Problem checked_problem(size_t n, jitsort_type type, jitsort_flags flags) {
  if (n < 2) throw BadArgument(concat("the size is ", n, ", and kernels start at 2 items"));
  const ItemType& items = checked_type(type);
  if ((flags & JITSORT_FOR_ARGSORT) != 0)
    return KeyLayout::of_array(items, checked_direction(flags & ~JITSORT_FOR_ARGSORT)).problem();
  const bool for_rows = (flags & JITSORT_FOR_ROWS) != 0;
  const jitsort_flags purpose = flags & (for_rows ? JITSORT_FOR_ROWS : JITSORT_FOR_COLUMNS);
  Problem problem{items.served_by, checked_direction(flags & ~purpose)};
  if (purpose != 0 && n <= kMaxLaneItems && items.form != Form::split)
    problem.operation = for_rows ? Operation::rows : Operation::columns;
  return problem;
}

}  // namespace

jitsort_status jitsort_get_info(jitsort_info* info) {
  return guarded([&] {
    jitsort_info& out = checked_struct(info, "info");
    RuntimeLock lock;
    const Runtime& runtime = lock.runtime();
    copy_text(out.cpu, runtime.machine().cpu);
    copy_text(out.features, runtime.machine().features);
    copy_text(out.isa, traits_of(runtime.machine().level).name);
    copy_text(out.isa_reason, runtime.level_reason());
    copy_text(out.profile_path, runtime.profile().path);
    copy_text(out.profile_status, runtime.profile().status);
    copy_text(out.ignored_settings, runtime.settings().ignored);
  });
}

jitsort_status jitsort_get_choice(size_t n, jitsort_type type, jitsort_flags flags,
                                  jitsort_choice* choice) {
  return guarded([&] {
    jitsort_choice& out = checked_struct(choice, "choice");
    const Problem problem = checked_problem(n, type, flags);
    RuntimeLock lock;
    Runtime& runtime = lock.runtime();
    const Chosen& chosen = runtime.resolve(problem, n, OnShortage::use_stopgaps);
    const Decision& decision = chosen.decision;
    const SizeRange sizes = runtime.choices().run_at(problem, n);
    std::vector<KernelSpec> serving;
    for (const Chosen* other : runtime.choices().all(problem)) {
      serving.push_back(other->decision.kernel);
    }

    out.min_n = sizes.min;
    out.max_n = sizes.max;
    out.timed_n = decision.ns != 0 ? typical_size(decision.sizes, problem.item) : 0;
    copy_text(out.kernel, decision.kernel.name());
    copy_text(out.runner_up, decision.runner_up ? decision.runner_up->name() : "");
    copy_text(out.origin, chosen.origin_name());
    out.ns = decision.ns;
    out.runner_up_ns = decision.runner_up_ns;
    out.code_bytes = runtime.store().code_bytes({&decision.kernel, 1});
    out.total_code_bytes = runtime.store().code_bytes(serving);
  });
}

jitsort_status jitsort_list_candidates(size_t n, jitsort_type type, jitsort_flags flags,
                                       jitsort_write_fn write, void* user) {
  return guarded([&] {
    checked_pointer(write, "write");
    const Problem problem = checked_problem(n, type, flags);
    const Isa level = RuntimeLock().runtime().machine().level;
    for (const KernelSpec& spec :
         candidates_for(problem, slot_of(n, problem.operation), level, TuningEffort::thorough)) {
      const std::string name = spec.name();
      write(name.c_str(), name.size(), user);
    }
  });
}

jitsort_status jitsort_dump(const char* kernel, jitsort_dump_format format, jitsort_write_fn write,
                            void* user) {
  return guarded([&] {
    checked_pointer(write, "write");
    const std::string text =
        dump_kernel(KernelSpec::parse(checked_pointer(kernel, "kernel")), format);
    write(text.c_str(), text.size(), user);
  });
}
