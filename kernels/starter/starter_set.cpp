#include "kernels/starter/starter_set.hpp"

#include <atomic>
#include <new>
#include <unordered_set>

#include "kernels/starter/tables.hpp"

namespace jitsort {
namespace {

// Makes a record into a Kernel when it is first wanted. Threads that race each make their own,
// so none waits.
class StarterLinker {
 public:
  // Null once the memory is used up, which takes over twice as much as the whole set needs.
  [[gnu::hot]] const Kernel* link(StarterNumber number) {
    if (const uint16_t end = ends_[number].load(std::memory_order_acquire)) return kernel_at(end);
    const StarterRecord& record = starter_records[number];
    const size_t units = (sizeof(Kernel) + record.part_count * sizeof(void*) - 1) / kUnit + 1;
    const size_t end = used_units_.fetch_add(units, std::memory_order_relaxed) + units;
    if (end > UINT16_MAX) return nullptr;

    auto* const parts = reinterpret_cast<const Kernel**>(&memory_[(end - units) * kUnit]);
    for (size_t i = 0; i < record.part_count; ++i) {
      const StarterNumber part = starter_lists[record.parts + i];
      parts[i] = part != 0 ? link(part) : nullptr;
      if (part != 0 && parts[i] == nullptr) return nullptr;
    }
    auto* const kernel = new (kernel_at(end)) Kernel(bind_kernel(record.spec(starter_lists)));
    kernel->parts = record.part_count != 0 ? parts : nullptr;
    kernel->code_bytes = record.code_bytes;
    if (record.code_bytes != 0) {
      kernel->entry = reinterpret_cast<Entry>(
          const_cast<uint8_t*>(starter_code + size_t{record.code_start} * MachineCode::kAlignment));
    }
    uint16_t earlier = 0;
    ends_[number].compare_exchange_strong(earlier, static_cast<uint16_t>(end));
    return earlier != 0 ? kernel_at(earlier) : kernel;
  }

 private:
  static constexpr size_t kUnit = 16;

  Kernel* kernel_at(size_t end) {
    return reinterpret_cast<Kernel*>(&memory_[end * kUnit - sizeof(Kernel)]);
  }

  // Small numbers and one run of memory, so that a first call touches few pages.
  std::array<std::atomic<uint16_t>, kMostStarters> ends_{};
  std::atomic<size_t> used_units_ = 0;
  alignas(kUnit) std::array<std::byte, kUnit * UINT16_MAX> memory_{};
};

constinit StarterLinker starter_linker;

[[gnu::hot]] StarterNumber starter_number_for(const Slot& slot, Isa level) {
  const StarterNumber* rung = &starter_lists[starter_ladders[ladder_index(slot, level)]];
  while (*rung != 0 && !starter_records[*rung].sizes().covers(slot.sizes)) ++rung;
  return *rung != 0 || !generates_code(level) ? *rung
                                              : starter_number_for(slot, traits_of(level).below);
}

void collect_with_parts(StarterNumber number, std::unordered_set<StarterNumber>& all) {
  if (!all.insert(number).second) return;
  const StarterRecord& record = starter_records[number];
  for (size_t i = 0; i < record.part_count; ++i)
    collect_with_parts(starter_lists[record.parts + i], all);
}

}  // namespace

[[gnu::hot]] std::optional<Starter> find_starter(const Slot& slot, Isa level) {
  const Operation& operation = *slot.operation;
  const StarterNumber number = starter_number_for(slot, level);
  if (const Kernel* const kernel = number != 0 ? starter_linker.link(number) : nullptr) {
    KernelSpec spec = starter_records[number].spec(starter_lists);
    // One kernel serves every shape, and a name is that of a single shape.
    if (operation.has_ranks) static_cast<Slot&>(spec) = slot;
    return Starter{spec, kernel, number};
  }
  if (operation.builds_on == nullptr) return std::nullopt;
  // Its portable kernel is its stand-in, and hands each array on to the other operation's starter.
  return Starter{operation.estimate(slot, Isa::portable),
                 &operation.stand_in(slot.item, slot.direction)};
}

size_t starter_code_bytes(std::span<const Starter> starters) {
  std::unordered_set<StarterNumber> all;
  for (const Starter& starter : starters) collect_with_parts(starter.number, all);
  size_t total = 0;
  for (const StarterNumber number : all) total += starter_records[number].code_bytes;
  return total;
}

}  // namespace jitsort
