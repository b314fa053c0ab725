// The C functions that change the runtime.
#include "kernels/drivers/window_order.hpp"
#include "kernels/estimate.hpp"
#include "runtime/api_support.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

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

template <class Value, size_t kSize>
Value checked_choice(const std::array<Value, kSize>& values, int index, const char* what) {
  if (static_cast<size_t>(index) >= kSize) throw BadArgument(concat("unknown ", what, ' ', index));
  return values[index];
}

struct Group {
  std::vector<Problem> problems;  // of one item and operation
  bool is_borrowed;               // from another type, whose choices a retune must leave
};

std::vector<Group> groups_of(const ItemType& type, const std::vector<Direction>& directions,
                             const jitsort_options& options) {
  std::vector<Group> groups;
  const auto add = [&](Operation operation) {
    groups.push_back({{}, false});
    for (const Direction direction : directions)
      groups.back().problems.push_back({type.served_by, direction, operation});
  };
  const auto borrow = [&](Problem problem) { groups.push_back({{problem}, true}); };
  add(Operation::sort);
  if (options.batches != 0) {
    add(Operation::rows);
    add(Operation::columns);
  }
  if (options.argsorts != 0) {
    if (KeyLayout::of_array(type, directions[0]).is_direct) add(Operation::argsort);
    // Records, and selection with indices, work on encoded keys.
    const Problem encoded = KeyLayout{type, directions[0], 0, false}.problem();
    borrow(encoded);
    borrow({encoded.item, encoded.direction});
    if (options.batches != 0) {
      borrow({kWindowTags.item, kWindowTags.direction});
      borrow(kWindowTags);
    }
  }
  return groups;
}

std::vector<TuningRequest> requests_of(const jitsort_options& options) {
  using enum Direction;
  using enum TuningEffort;
  const TuningEffort effort =
      checked_choice(std::array{quick, estimate, thorough}, options.effort, "effort");
  const auto directions = checked_choice<std::vector<Direction>, 3>(
      {{{ascending, descending}, {ascending}, {descending}}}, options.orders, "orders");
  const bool every_type = options.type_count == 0;
  if (!every_type) checked_pointer(options.types, "options->types");

  std::vector<TuningRequest> requests;
  for (size_t i = 0; i < (every_type ? kItemTypes.size() : options.type_count); ++i) {
    const jitsort_type type = every_type ? static_cast<jitsort_type>(i) : options.types[i];
    const ItemType& items = checked_type(type);
    // Types without kernels of their own add nothing to a list of all.
    if (every_type && items.form != Form::native) continue;
    const std::vector<Group> groups = groups_of(items, directions, options);
    size_t slots = 0;
    for (const Group& group : groups) slots += all_slots(group.problems[0].operation).size();
    const auto slot_done = [&options, type, slots, done = std::make_shared<size_t>()] {
      if (options.progress != nullptr)
        options.progress(type, *done = std::min(*done + 1, slots), slots, options.progress_user);
    };
    for (const auto& [problems, is_borrowed] : groups) {
      requests.push_back({problems, effort, {}, options.retune != 0 && !is_borrowed, slot_done});
    }
  }
  return requests;
}

}  // namespace

jitsort_status jitsort_init(const jitsort_options* options) {
  return guarded([&] {
    const jitsort_options checked = checked_options(options);
    const std::vector<TuningRequest> requests = requests_of(checked);
    RuntimeLock lock;
    Runtime& runtime = lock.configured_runtime(checked);
    for (const TuningRequest& request : requests) {
      runtime.tune(request);
      for (const auto [item, direction, operation] : request.problems) {
        for (size_t n = 2; operation == Operation::argsort && n <= kMostByKeyItems; ++n) try {
            runtime.resolve_by_rule({item, direction, Operation::by_key}, n, {});
          } catch (const Shortage&) {
            break;
          }
      }
    }
  });
}

jitsort_status jitsort_configure(const jitsort_options* options) {
  return guarded([&] { RuntimeLock().configured_runtime(checked_options(options)); });
}

jitsort_status jitsort_save_profile(const char* path) {
  return guarded([&] { RuntimeLock().runtime().save_profile(path); });
}

jitsort_status jitsort_force(const char* kernel) {
  return guarded([&] {
    const KernelSpec spec = KernelSpec::parse(checked_pointer(kernel, "kernel"));
    RuntimeLock().runtime().force(spec);
  });
}
