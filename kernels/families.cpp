#include "kernels/families.hpp"

#include <unordered_set>

#include "kernels/families/definitions.hpp"
#include "kernels/text.hpp"

namespace jitsort {
namespace {

constexpr std::array kFamilies{
    &kNetworkFamily,      &kOneVectorFamily,    &kTwoVectorsFamily,  &kBitonicFamily,
    &kFloatBitonicFamily, &kBlocksFamily,       &kTaggedFamily,      &kRssFamily,
    &kVectorRssFamily,    &kInsertionRssFamily, &kIntrosortFamily,   &kQuicksortFamily,
    &kRowLanesFamily,     &kRowByRowFamily,     &kColumnLanesFamily, &kColumnByColumnFamily,
    &kRankFamily,         &kTagsFamily,         &kRowSelectFamily,   &kTwoArraysFamily,
    &kClassifyFamily,     &kPackFamily,         &kUnpackFamily,      &kSortBlockFamily,
    &kCleanBlockFamily,   &kFlipFamily,         &kHalveFamily,       &kScanFamily,
    &kKeyRangeFamily,     &kMakeTagsFamily,     &kPartitionFamily,   &kSiftFamily,
    &kCensusFamily,       &kStableKeysFamily,
};
static_assert(kFamilies.size() == static_cast<size_t>(Family::stable_keys) + 1);

}  // namespace

std::span<const FamilyTraits* const> families() { return kFamilies; }

const char* refusal(const KernelSpec& spec) {
  const FamilyTraits& family = family_of(spec);
  if (!family.is_part() && (spec.sizes.min < 2 || spec.sizes.min > spec.sizes.max)) {
    return "sizes start at 2 and must not decrease";
  }
  if ((family.parameters & kVectorBits) != 0) {
    if (!has_vectors(spec.isa)) return "this family needs avx2, avx512 or neon";
    const unsigned bits = spec.vector_bits;
    if ((bits != 128 && bits != 256 && bits != 512) || bits > widest_bits(spec.isa)) {
      return "vectors are v128, v256 (avx2, avx512) or v512 (avx512)";
    }
  }
  return family.refusal != nullptr ? family.refusal(spec) : nullptr;
}

Parts parts_of(const KernelSpec& spec) {
  const FamilyTraits& family = family_of(spec);
  return family.parts != nullptr ? family.parts(spec) : Parts{};
}

Kernel bind_kernel(const KernelSpec& spec) {
  Kernel kernel{.alignment = layout_of(spec.item).alignment,
                .rank = KeyRank(spec.item, spec.direction),
                .lanes = static_cast<uint16_t>(spec.lanes()),
                .rows = spec.rows,
                .oversampling = spec.oversampling,
                .base_limit = spec.base_limit};
  if (const auto bind = family_of(spec).bind) bind(spec, kernel);
  return kernel;
}

std::optional<MachineCode> generate_code(const KernelSpec& spec, bool with_listing) {
  if (!includes(backend::highest_isa(), spec.isa)) {
    throw Unsupported(concat(spec.name(), backend::highest_isa() == Isa::portable
                                              ? " needs a build with asmjit"
                                              : " is for another architecture"));
  }
  if (bind_kernel(spec).entry != nullptr) return std::nullopt;
  return family_of(spec).generate(spec, with_listing);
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
