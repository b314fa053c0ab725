// The C functions that change the runtime.
#include <cstring>

#include "runtime/api/checks.hpp"
#include "runtime/dispatch/init_plan.hpp"
#include "runtime/dispatch/runtime_lock.hpp"

using namespace jitsort;

namespace {

// Fields that the caller's header lacks keep their defaults.
jitsort_options checked_options(const jitsort_options* options) {
  jitsort_options result = JITSORT_OPTIONS_INIT;
  if (options == nullptr) return result;
  checked_struct(options, "options", offsetof(jitsort_options, argsorts));
  // A program built against a later header is served, unless it asks for something new.
  constexpr size_t kLargestPlausible = 4096;
  const auto* const bytes = reinterpret_cast<const char*>(options);
  if (options->struct_size > kLargestPlausible) {
    throw BadArgument("options->struct_size is too large; start from JITSORT_OPTIONS_INIT");
  }
  const size_t known = std::min(options->struct_size, sizeof result);
  if (std::any_of(bytes + known, bytes + options->struct_size, std::identity{})) {
    throw Unsupported("an option is set that this release of the library does not know");
  }
  std::memcpy(&result, bytes, known);
  return result;
}

TuningEffort checked_effort(jitsort_effort effort) {
  switch (effort) {
    case JITSORT_EFFORT_ESTIMATE: return TuningEffort::estimate;
    case JITSORT_EFFORT_QUICK: return TuningEffort::quick;
    case JITSORT_EFFORT_THOROUGH: return TuningEffort::thorough;
    default: throw BadArgument(concat("unknown effort ", effort));
  }
}

std::vector<Direction> checked_orders(jitsort_orders orders) {
  switch (orders) {
    case JITSORT_ORDERS_BOTH: return {Direction::ascending, Direction::descending};
    case JITSORT_ORDERS_ASCENDING: return {Direction::ascending};
    case JITSORT_ORDERS_DESCENDING: return {Direction::descending};
    default: throw BadArgument(concat("unknown orders ", orders));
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
    const jitsort_options checked = checked_options(options);
    const InitPlan plan = checked_plan(checked);
    with_runtime_lock(
        [&](RuntimeLock& lock) { carry_out(plan, lock.configured_runtime(checked)); });
  });
}

jitsort_status jitsort_configure(const jitsort_options* options) {
  return guarded([&] {
    with_runtime_lock(
        [&](RuntimeLock& lock) { lock.configured_runtime(checked_options(options)); });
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
