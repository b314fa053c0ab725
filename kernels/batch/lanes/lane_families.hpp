// What the families for many short arrays share: those with one array a lane, and those that take
// the arrays one by one.
#pragma once

#include "kernels/batch/batch.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/networks/network.hpp"

namespace jitsort {

struct RowLanes {
  static const Family kFamily;
};

struct ColumnLanes {
  static const Family kFamily;
};

// For a kernel that serves one whole slot, with ranks that exist if its operation has any.
const char* refuse_unless_one_slot(const KernelSpec& spec);
const char* refuse_lane_size(const KernelSpec& spec);

// The smallest network for the kernel's size and ranks, in an order that suits its registers.
Network network_across_lanes(const KernelSpec& spec);

// Calls add(isa, vector_bits) for each width that is worth timing.
void for_each_lane_width(const Candidates& candidates,
                         const std::function<void(Isa, unsigned)>& add);

template <class Kind, void (*kSchedule)(ItemOps&, const Network&, Ranks)>
constexpr Family lanes_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .has_vectors = true,
          .refusal = refuse_lane_size,
          .propose =
              [](Candidates& candidates) {
                for_each_lane_width(candidates, [&](Isa isa, unsigned bits) {
                  candidates.add(spec_of(candidates.slot, isa, bits, Kind{}));
                });
              },
          .generate =
              [](const KernelSpec& spec, bool with_listing) {
                return generate_vector_code(spec, with_listing, [&](ItemOps& item_ops) {
                  kSchedule(item_ops, network_across_lanes(spec), spec.ranks);
                });
              },
          .network = network_across_lanes};
}

template <class Kind, Entry kEntry>
constexpr Family one_by_one_family(std::string_view name, std::string_view summary) {
  return {.name = name,
          .summary = summary,
          .refusal =
              [](const KernelSpec& spec) {
                return generates_code(spec.isa) ? "this family is 'portable'"
                                                : refuse_unless_one_slot(spec);
              },
          .propose =
              [](Candidates& candidates) {
                candidates.add(spec_of(candidates.slot, Isa::portable, Kind{}));
              },
          .bind = [](const KernelSpec&, Kernel& kernel) { kernel.entry = kEntry; }};
}

template <class Lanes, class OneByOne>
KernelSpec estimate_lanes_or(const Slot& slot, Isa level) {
  return has_vectors(level) ? spec_of(slot, level, Lanes{})
                            : spec_of(slot, Isa::portable, OneByOne{});
}

}  // namespace jitsort
