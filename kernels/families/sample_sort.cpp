#include "kernels/drivers/rss.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"
#include "kernels/portable/classifier.hpp"
#include "kernels/schedule/classifier.hpp"

namespace jitsort {
namespace {

const char* refuse_block(const KernelSpec& spec) {
  return spec.block < 1 || spec.block > kMaxBlock ? "the block size is b1 to b5" : nullptr;
}

const char* refuse_classifier(const KernelSpec& spec) {
  return has_vectors(spec.isa) ? "this family is 'portable' or 'scalar'" : refuse_block(spec);
}

const char* refuse_shape(const KernelSpec& spec) {
  if (spec.sizes.max > kMaxRssItems) return "Register Sample Sort takes at most 512 items";
  if (spec.oversampling < 1 || spec.oversampling > kMaxOversampling) {
    return "oversampling is o1 to o5";
  }
  return refuse_block(spec);
}

KernelSpec base_case(const KernelSpec& spec, size_t n) {
  if (spec.family == Family::vector_rss) {
    return estimate_kernel(spec.item, spec.direction, {n, n}, spec.isa);
  }
  return {spec.item,       spec.direction, {n, n},   isa_of(spec.swap),
          Family::network, spec.network,   spec.swap};
}

const char* refuse_scalar(const KernelSpec& spec) {
  if (const char* cause = refuse_classifier(spec)) return cause;
  const KernelSpec base = base_case(spec, 2);
  if (!includes(spec.isa, base.isa)) return "a portable kernel swaps with ISwp, TCOp or Tie";
  if (const char* cause = refusal(base)) return cause;
  return refuse_shape(spec);
}

const char* refuse_vector(const KernelSpec& spec) {
  return has_vectors(spec.isa) ? refuse_shape(spec) : "this family needs avx2, avx512 or neon";
}

uint16_t base_limit(const KernelSpec& spec) {
  return spec.family == Family::vector_rss ? kMaxListedWires : kMaxScalarWires;
}

Parts rss_parts(const KernelSpec& spec) {
  Parts result(base_limit(spec) + 1);
  result[0] = {.item = spec.item,
               .direction = spec.direction,
               .isa = without_vectors(spec.isa),
               .family = Family::classify,
               .block = spec.block};
  if (spec.family == Family::insertion_rss) return result;
  for (size_t n = 2; n < result.size(); ++n) result[n] = base_case(spec, n);
  return result;
}

void bind_rss(const KernelSpec& spec, Kernel& kernel) {
  kernel.entry = rss_entry(spec.item);

  kernel.base_limit = base_limit(spec);
}

}  // namespace

constinit const FamilyTraits kRssFamily{
    .name = "rss",
    .summary = "Register Sample Sort, down to scalar networks",
    .parameters = kOversampling | kBlock | kNetwork | kSwap,
    .refusal = refuse_scalar,
    .parts = rss_parts,
    .bind = bind_rss,
};

constinit const FamilyTraits kVectorRssFamily{
    .name = "vector-rss",
    .summary = "Register Sample Sort, down to vector networks",
    .parameters = kOversampling | kBlock,
    .refusal = refuse_vector,
    .parts = rss_parts,
    .bind = bind_rss,
};

constinit const FamilyTraits kInsertionRssFamily{
    .name = "insertion-rss",
    .summary = "Register Sample Sort, down to insertion sort",
    .parameters = kOversampling | kBlock,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_classifier(spec);
          return cause != nullptr ? cause : refuse_shape(spec);
        },
    .parts = rss_parts,
    .bind = bind_rss,
};

constinit const FamilyTraits kClassifyFamily{
    .name = "classify",
    .summary = "deals items into four buckets by three splitters in registers",
    .operation = Operation::part,
    .parameters = kBlock,
    .refusal = refuse_classifier,
    .bind =
        [](const KernelSpec& spec, Kernel& kernel) {
          if (spec.isa == Isa::portable) kernel.entry = portable_classifier(spec.item, spec.block);
        },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          ScalarProgram program{Notes(with_listing)};
          schedule_classifier(spec, program);
          return backend::assemble(program);
        },
};

}  // namespace jitsort
