#include "kernels/model/family.hpp"

#include <unordered_set>

namespace jitsort {

const char* refusal(const KernelSpec& spec) {
  const Family& family = *spec.family;
  if (!family.is_part && (spec.sizes.min < 2 || spec.sizes.min > spec.sizes.max)) {
    return "sizes start at 2 and must not decrease";
  }
  if (family.has_vectors) {
    if (!has_vectors(spec.isa)) return "this family needs avx2, avx512 or neon";
    const unsigned bits = spec.vector_bits;
    if ((bits != 128 && bits != 256 && bits != 512) || bits > widest_bits(spec.isa)) {
      return "vectors are v128, v256 (avx2, avx512) or v512 (avx512)";
    }
  }
  return family.refusal != nullptr ? family.refusal(spec) : nullptr;
}

Parts parts_of(const KernelSpec& spec) {
  return spec.family->parts != nullptr ? spec.family->parts(spec) : Parts{};
}

[[gnu::hot]] Kernel bind_kernel(const KernelSpec& spec) {
  Kernel kernel{.alignment = layout_of(spec.item).alignment,
                .ordinals = OrdinalMap(spec.item, spec.direction),
                .lanes = static_cast<uint16_t>(spec.lanes()),
                .parameters = spec.parameters};
  if (spec.family->bind != nullptr) spec.family->bind(spec, kernel);
  return kernel;
}

std::vector<KernelSpec> with_all_parts(std::span<const KernelSpec> specs) {
  std::vector<KernelSpec> all;
  std::unordered_set<KernelSpec, KernelSpecHash> seen;
  const auto add = [&](const KernelSpec& spec) {
    if (seen.insert(spec).second) all.push_back(spec);
  };
  for (const KernelSpec& spec : specs) add(spec);
  for (size_t next = 0; next < all.size();) {
    for (const auto& part : parts_of(all[next++])) {
      if (part) add(*part);
    }
  }
  return all;
}

}  // namespace jitsort
