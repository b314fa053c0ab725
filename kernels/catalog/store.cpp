#include "kernels/catalog/store.hpp"

#include "kernels/codegen/generate.hpp"
#include "kernels/model/text.hpp"

namespace jitsort {

const KernelStore::Built* KernelStore::find(const KernelSpec& spec) const {
  const auto found = kernels_.find(spec);
  if (found != kernels_.end()) return &found->second;
  return parent_ != nullptr ? parent_->find(spec) : nullptr;
}

bool KernelStore::generate_ahead(const KernelSpec& spec) {
  if (find(spec) != nullptr || generated_ahead_.contains(spec)) return false;
  for (const auto& part : parts_of(spec)) {
    if (part && generate_ahead(*part)) return true;
  }
  std::optional<MachineCode> code = generate_code(spec);
  if (code) generated_ahead_.emplace(spec, std::move(*code));
  return code.has_value();
}

std::optional<MachineCode> KernelStore::take_code(const KernelSpec& spec) {
  const auto ready = generated_ahead_.extract(spec);
  return ready ? std::move(ready.mapped()) : generate_code(spec);
}

void KernelStore::build(std::span<const KernelSpec> specs, const KernelStore* donor) {
  struct Placement {
    const KernelSpec* spec;
    Built* built;
    size_t offset;
    size_t size;
  };
  decltype(kernels_) fresh;
  std::list<CodeRegion> region(1);
  std::vector<Placement> placements;

  const auto add = [&](const auto& add_part, const KernelSpec& spec) -> const Kernel* {
    if (const Built* known = find(spec)) return &known->kernel;
    const auto [entry, is_new] = fresh.try_emplace(spec, Built{bind_kernel(spec)});
    Built& built = entry->second;
    if (!is_new) return &built.kernel;

    for (const auto& part : parts_of(spec)) {
      built.parts.push_back(part ? add_part(add_part, *part) : nullptr);
    }
    built.kernel.parts = built.parts.data();
    if (built.kernel.entry == nullptr) {
      const Built* const donated = donor != nullptr ? donor->find(spec) : nullptr;
      std::optional<MachineCode> generated = donated ? std::nullopt : take_code(spec);
      const std::span<const uint8_t> code = generated ? generated->bytes : donated->code;
      built.call_frame =
          generated ? std::move(generated->call_frame) : std::vector(donated->call_frame);
      placements.push_back({&entry->first, &built,
                            region.front().append(code, MachineCode::kAlignment), code.size()});
    }
    return &built.kernel;
  };
  for (const KernelSpec& spec : specs) add(add, spec);

  kernels_.reserve(kernels_.size() + fresh.size());
  if (!region.front().empty()) {
    if (placed_.size() + placements.size() > placed_.capacity())
      placed_.reserve(2 * placed_.size() + placements.size());
    if (region.front().charged_bytes() > room_)
      throw Unsupported(
          concat("generated code has reached its limit of ", kMostCodeBytes >> 20, " MiB"));
    uint8_t* const base = region.front().seal();
    room_ -= std::min(room_, region.front().charged_bytes());
    regions_.splice(regions_.end(), region);
    for (const auto [spec, built, offset, size] : placements) {
      built->code = {base + offset, size};
      placed_.push_back({*spec, built->code, built->call_frame});
      built->kernel.code_bytes = static_cast<uint32_t>(size);
      built->kernel.entry = reinterpret_cast<Entry>(base + offset);
    }
  }
  kernels_.merge(fresh);  // moves nodes, so the pointers to parts hold
}

size_t KernelStore::code_bytes(std::span<const KernelSpec> specs) const {
  size_t total = 0;
  for (const KernelSpec& spec : with_all_parts(specs)) total += find(spec)->code.size();
  return total;
}

}  // namespace jitsort
