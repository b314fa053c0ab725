#include "kernels/codegen/item_ops.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/sort/bitonic/bitonic.hpp"
#include "kernels/sort/estimate.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"

namespace jitsort {
namespace {

constexpr std::array kBitonicFields{kBitonicVectorsField, loading_field(offsetof(Bitonic, loading)),
                                    flag_field("xor", offsetof(Bitonic, by_xor))};

constexpr unsigned kMaxBitonicVectors = 32;

constexpr unsigned kMostVectorsIfThorough = 16;
// Beyond this, floats lose to integers where those have a min and a max too.
constexpr unsigned kMostQuickFloatVectors = 16;

// Narrower vectors than the widest pay only while the items fit a few of them. Eight that hold
// 32-bit keys still beat four of twice the width, which shuffle across their halves.
size_t most_narrow_vectors(const Candidates& candidates, Isa isa, unsigned bits) {
  const bool is_close = 2 * bits == widest_bits(isa) && layout_of(candidates.slot.item).bytes == 4;
  return candidates.is_thorough || is_close ? 8 : 4;
}

// Calls visit(isa, bits, kind) for each kernel that is worth timing.
template <class Visit>
void for_each_bitonic_geometry(const Candidates& candidates, Visit visit) {
  if (candidates.slot.sizes.max == kUnbounded) return;
  const bool thorough = candidates.is_thorough;
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    const size_t filled = vectors_filled(candidates.slot, bits);
    const size_t most = bits != widest_bits(isa)
                            ? most_narrow_vectors(candidates, isa, bits)
                            : std::max(most_useful_vectors(candidates.slot.item),
                                       thorough ? kMostVectorsIfThorough : 0);
    for (const unsigned vectors : kUsefulVectorCounts) {
      if (vectors < filled || vectors > std::min(most, std::bit_ceil(filled))) continue;
      const bool is_mostly_filled = 4 * filled >= 3 * vectors;
      if (!thorough && !is_mostly_filled) continue;
      for_each_loading(candidates, isa, [&](Loading loading) {
        visit(isa, bits, Bitonic{static_cast<uint16_t>(vectors), loading});
      });
    }
  });
}

void propose_bitonic(Candidates& candidates) {
  const Slot& slot = candidates.slot;
  for_each_bitonic_geometry(candidates, [&](Isa isa, unsigned bits, Bitonic kind) {
    if (slot.sizes.is_exact()) candidates.add(spec_of(slot, isa, bits, kind));
    const KernelSpec shared = shared_bitonic(slot, isa, bits, kind.vectors);
    candidates.add(shared.with(kind));
    if (bits == widest_bits(candidates.level) && kind.loading == Loading::whole_vectors &&
        xor_may_pay(isa, word_bytes(slot.item)))
      candidates.add(shared.with(Bitonic{.vectors = kind.vectors, .by_xor = 1}));
  });
}

void propose_float_bitonic(Candidates& candidates) {
  const Slot& slot = candidates.slot;
  for_each_bitonic_geometry(candidates, [&](Isa isa, unsigned bits, Bitonic kind) {
    if (!candidates.is_thorough && kind.vectors > kMostQuickFloatVectors &&
        traits_of(isa).has_64_bit_min_max)
      return;
    // An exact size saves a load for each lane of padding.
    if (slot.sizes.is_exact() && kind.loading == Loading::by_item)
      candidates.add(spec_of(slot, isa, bits, FloatBitonic{kind}));
    candidates.add(shared_bitonic(slot, isa, bits, kind.vectors).with(FloatBitonic{kind}));
  });
}

Parts standby_part(const KernelSpec& spec) {
  Parts parts;
  parts.emplace_back(standby_sort(spec));
  return parts;
}

MachineCode generate_bitonic(const KernelSpec& spec, bool with_listing) {
  const auto schedule = [&](ItemOps& item_ops) {
    if (spec.as<Bitonic>().by_xor != 0) item_ops.exchange_by_xor();
    item_ops.choose_own_encoding();
    schedule_bitonic_sort(item_ops, bitonic_plan_of(spec), spec.sizes);
  };
  return generate_sort(spec, with_listing, spec.as<Bitonic>().loading, schedule,
                       spec.as<Bitonic>().vectors, spec.is<FloatBitonic>());
}

}  // namespace

KernelSpec shared_bitonic(const Slot& slot, Isa isa, unsigned vector_bits, uint16_t vectors) {
  KernelSpec spec = spec_of(slot, isa, vector_bits, Bitonic{vectors});
  // Four vectors also take the sizes of three, which cheapest_vector_count pads to four.
  const size_t fewer = vectors == 1 ? 1
                       : vectors == 4
                           ? 2
                           : *(std::ranges::lower_bound(kUsefulVectorCounts, vectors) - 1);
  spec.sizes = {std::min(slot.sizes.min, fewer * spec.lanes() + 1), size_t{vectors} * spec.lanes()};
  return spec;
}

const char* refuse_bitonic(const KernelSpec& spec) {
  const unsigned vectors = spec.as<Bitonic>().vectors;
  const size_t filled = vectors_filled(spec, spec.vector_bits);
  if (spec.sizes.min < spec.lanes()) return "the items must fill at least one vector";
  if (vectors > kMaxBitonicVectors || vectors < filled ||
      vectors - filled >= size_t{1} << std::countr_zero(vectors)) {
    return "the r vectors must be at most 32, hold the items, and leave no power-of-two block "
           "empty";
  }
  return nullptr;
}

BitonicPlan bitonic_plan_of(const KernelSpec& spec) {
  return plan_bitonic_sort(spec.lanes(), vectors_filled(spec, spec.vector_bits),
                           spec.as<Bitonic>().vectors);
}

Network bitonic_network(const KernelSpec& spec) { return network_of(bitonic_plan_of(spec)); }

constinit const Family Bitonic::kFamily{
    .name = "bitonic",
    .summary = "column networks and bitonic merges across vector registers",
    .has_vectors = true,
    .fields = kBitonicFields,
    .refusal = refuse_bitonic,
    .propose = propose_bitonic,
    .parts =
        [](const KernelSpec& spec) {
          return has_payload(spec.item) && !spec.sizes.is_exact() ? standby_part(spec) : Parts{};
        },
    .generate = generate_bitonic,
    .network = bitonic_network,
};

constinit const Family FloatBitonic::kFamily{
    .name = "float-bitonic",
    .summary = "as bitonic, with floating-point min and max once the keys prove ordinary",
    .has_vectors = true,
    .fields = kBitonicFields,
    .refusal =
        [](const KernelSpec& spec) {
          return spec.item == Item::f32 || spec.item == Item::f64 ? refuse_bitonic(spec)
                                                                  : "this family sorts f32 and f64";
        },
    .propose = propose_float_bitonic,
    .parts = standby_part,
    .generate = generate_bitonic,
    .network = bitonic_network,
};

}  // namespace jitsort
