// The C functions that change the runtime.
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/init_plan.hpp"
#include "runtime/dispatch/runtime_lock.hpp"

using namespace jitsort;

namespace {

jitsort_options checked_init_options(const jitsort_options* options) {
  if (options == nullptr) return JITSORT_OPTIONS_INIT;
  return checked_options(options, offsetof(jitsort_options, argsorts));
}

TuningEffort checked_effort(jitsort_effort effort) {
  switch (effort) {
    case JITSORT_EFFORT_ESTIMATE: return TuningEffort::estimate;
    case JITSORT_EFFORT_QUICK: return TuningEffort::quick;
    case JITSORT_EFFORT_THOROUGH: return TuningEffort::thorough;
    default: throw BadArgument(concat("unknown effort ", effort));
  }
}

InitPlan checked_plan(const jitsort_options& options) {
  InitPlan plan{.effort = checked_effort(options.effort),
                .directions = checked_orders(options.orders),
                .batches = options.batches != 0,
                .argsorts = options.argsorts != 0,
                .retune = options.retune != 0};
  if (options.type_count != 0) checked_pointer(options.types, "options->types");
  for (size_t i = 0; i < options.type_count; ++i)
    plan.types.push_back(checked_type(options.types[i]).id);
  // Types without kernels of their own add nothing to a list of all.
  for (const ItemLayout& type : kItems) {
    if (options.type_count == 0 && type.form == Form::native) plan.types.push_back(type.id);
  }
  if (options.progress != nullptr) {
    plan.progress = [&options](Item type, size_t done, size_t total) {
      options.progress(static_cast<jitsort_type>(type), done, total, options.progress_user);
    };
  }
  return plan;
}

}  // namespace

jitsort_status jitsort_init(const jitsort_options* options) {
  return guarded([&] {
    const jitsort_options checked = checked_init_options(options);
    const InitPlan plan = checked_plan(checked);
    with_runtime_lock(
        [&](RuntimeLock& lock) { carry_out(plan, lock.configured_runtime(checked)); });
  });
}

jitsort_status jitsort_configure(const jitsort_options* options) {
  return guarded([&] {
    with_runtime_lock(
        [&](RuntimeLock& lock) { lock.configured_runtime(checked_init_options(options)); });
  });
}

jitsort_status jitsort_save_profile(const char* path) {
  return guarded(
      [&] { with_runtime_lock([&](RuntimeLock& lock) { lock.runtime().save_profile(path); }); });
}

jitsort_status jitsort_force(const char* kernel) {
  return guarded([&] {
    const KernelSpec spec = parse_kernel_name(checked_pointer(kernel, "kernel"));
    with_runtime_lock([&](RuntimeLock& lock) { lock.runtime().force(spec); });
  });
}
