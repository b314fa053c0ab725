#include "kernels/codegen/generate.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/rss/rss.hpp"

namespace jitsort {
namespace {

constexpr std::array kRssFields{
    number_field('o', offsetof(Rss, oversampling)), number_field('b', offsetof(Rss, block)),
    network_field(offsetof(Rss, network)), swap_field(offsetof(Rss, swap))};
constexpr std::array kVectorRssFields{number_field('o', offsetof(VectorRss, oversampling)),
                                      number_field('b', offsetof(VectorRss, block))};
constexpr std::array kClassifyFields{number_field('b', offsetof(Classify, block))};

const char* refuse_block_size(unsigned block) {
  return block < 1 || block > kMaxRssBlock ? "the block size is b1 to b5" : nullptr;
}

const char* refuse_vector_level(const KernelSpec& spec) {
  return has_vectors(spec.isa) ? "this family is 'portable' or 'scalar'" : nullptr;
}

template <class Kind>
const char* refuse_sampling(const KernelSpec& spec) {
  const Kind kind = spec.as<Kind>();
  if (spec.sizes.max > kMaxRssItems) return "Register Sample Sort takes at most 512 items";
  if (kind.oversampling < 1 || kind.oversampling > kMaxOversampling)
    return "oversampling is o1 to o5";
  return refuse_block_size(kind.block);
}

KernelSpec scalar_base_case(const KernelSpec& spec, size_t n) {
  const Rss rss = spec.as<Rss>();
  return spec_of(sort_slot(spec.item, spec.direction, {n, n}), isa_of(rss.swap),
                 ScalarNetwork{rss.network, rss.swap});
}

KernelSpec vector_base_case(const KernelSpec& spec, size_t n) {
  return estimate_sort(sort_slot(spec.item, spec.direction, {n, n}), spec.isa);
}

const char* refuse_rss(const KernelSpec& spec) {
  if (const char* cause = refuse_vector_level(spec)) return cause;
  const KernelSpec base = scalar_base_case(spec, 2);
  if (!includes(spec.isa, base.isa)) return "a portable kernel swaps with ISwp, TCOp or Tie";
  if (const char* cause = refusal(base)) return cause;
  return refuse_sampling<Rss>(spec);
}

template <class Kind, unsigned kBaseLimit, KernelSpec (*kBaseCase)(const KernelSpec&, size_t)>
Parts rss_parts(const KernelSpec& spec) {
  KernelSpec scalar = spec;
  scalar.isa = without_vectors(spec.isa);
  Parts parts(kBaseLimit + 1);
  parts.set(rss_part::kClassify, scalar, {spec.as<Kind>().block});
  if constexpr (!std::is_same_v<Kind, InsertionRss>) {
    for (size_t n = 2; n <= kBaseLimit; ++n) parts.set(rss_part::base_case(n), kBaseCase(spec, n));
  }
  return parts;
}

template <class Kind, unsigned kBaseLimit>
void bind_rss(const KernelSpec& spec, Kernel& kernel) {
  kernel.entry = rss_entry(spec.item);
  kernel.parameters = Parameters::of(RssSettings{spec.as<Kind>().oversampling, kBaseLimit});
}

bool is_for_sample_sort(const Candidates& candidates) {
  return scalar_sorts_may_win(candidates) && candidates.slot.sizes.min > kMaxScalarWires;
}

KernelSpec usual_rss(const Candidates& candidates) {
  return estimate_any_size_sort(candidates.slot, without_vectors(candidates.level));
}

// A quick tuning varies the oversampling factor and the block size in turn.
template <class Visit>
void for_each_sampling(const Candidates& candidates, Visit visit) {
  const Rss usual = usual_rss(candidates).as<Rss>();
  for (uint16_t oversampling = 1; oversampling <= kMaxOversampling; ++oversampling) {
    for (uint16_t block = 1; block <= kMaxRssBlock; ++block) {
      if (candidates.is_thorough || oversampling == usual.oversampling || block == usual.block)
        visit(oversampling, block);
    }
  }
}

// The full product has 900 members, so this varies the classifier and the base case in turn.
void propose_rss(Candidates& candidates) {
  if (!is_for_sample_sort(candidates)) return;
  const KernelSpec spec = usual_rss(candidates);
  const Rss usual = spec.as<Rss>();
  for_each_sampling(candidates, [&](uint16_t oversampling, uint16_t block) {
    candidates.add(spec.with(Rss{oversampling, block, usual.network, usual.swap}));
  });
  if (!candidates.is_thorough) return;
  for_each_scalar_network([&](ScalarNetwork base) {
    candidates.add(spec.with(Rss{usual.oversampling, usual.block, base.network, base.swap}));
  });
}

void propose_vector_rss(Candidates& candidates) {
  if (!is_for_sample_sort(candidates) || candidates.slot.sizes.max <= kMaxListedWires) return;
  for_each_sampling(candidates, [&](uint16_t oversampling, uint16_t block) {
    candidates.add(spec_of(candidates.slot, candidates.level, VectorRss{oversampling, block}));
  });
}

void propose_insertion_rss(Candidates& candidates) {
  if (!is_for_sample_sort(candidates) || !candidates.is_thorough) return;
  const KernelSpec spec = usual_rss(candidates);
  candidates.add(spec.with(InsertionRss{{spec.as<Rss>().oversampling, spec.as<Rss>().block}}));
}

}  // namespace

constinit const Family Rss::kFamily{
    .name = "rss",
    .summary = "Register Sample Sort, down to scalar networks",
    .fields = kRssFields,
    .refusal = refuse_rss,
    .propose = propose_rss,
    .parts = rss_parts<Rss, kMaxScalarWires, scalar_base_case>,
    .bind = bind_rss<Rss, kMaxScalarWires>,
};

constinit const Family VectorRss::kFamily{
    .name = "vector-rss",
    .summary = "Register Sample Sort, down to vector networks",
    .fields = kVectorRssFields,
    .refusal =
        [](const KernelSpec& spec) {
          return has_vectors(spec.isa) ? refuse_sampling<VectorRss>(spec)
                                       : "this family needs avx2, avx512 or neon";
        },
    .propose = propose_vector_rss,
    .parts = rss_parts<VectorRss, kMaxListedWires, vector_base_case>,
    .bind = bind_rss<VectorRss, kMaxListedWires>,
};

constinit const Family InsertionRss::kFamily{
    .name = "insertion-rss",
    .summary = "Register Sample Sort, down to insertion sort",
    .fields = kVectorRssFields,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_vector_level(spec);
          return cause != nullptr ? cause : refuse_sampling<InsertionRss>(spec);
        },
    .propose = propose_insertion_rss,
    .parts = rss_parts<InsertionRss, kMaxScalarWires, nullptr>,
    .bind = bind_rss<InsertionRss, kMaxScalarWires>,
};

constinit const Family Classify::kFamily{
    .name = "classify",
    .summary = "deals items into four buckets by three splitters in registers",
    .is_part = true,
    .fields = kClassifyFields,
    .refusal =
        [](const KernelSpec& spec) {
          const char* const cause = refuse_vector_level(spec);
          return cause != nullptr ? cause : refuse_block_size(spec.as<Classify>().block);
        },
    .bind =
        [](const KernelSpec& spec, Kernel& kernel) {
          if (!generates_code(spec.isa))
            kernel.entry = portable_classifier(spec.item, spec.as<Classify>().block);
        },
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_scalar_code(spec, with_listing, schedule_classifier);
        },
};

}  // namespace jitsort
