// The generated kernels that run a pruned network down one column a lane.
#include <tuple>

#include "kernels/axis/order_columns.hpp"
#include "kernels/axis/select_columns.hpp"
#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

constexpr std::array kColumnSelectFields{flag_field("xor", offsetof(ColumnSelect, by_xor))};

// Keys alone, and a count of their NaNs.
class KeyWires {
 public:
  KeyWires(ItemOps& item_ops, const KernelSpec& spec) : item_ops_(item_ops), spec_(spec) {
    if (spec.as<ColumnSelect>().by_xor != 0) item_ops.exchange_by_xor();
  }

  ItemVector load(Address row, unsigned) {
    const ItemVector wire = item_ops_.load(row);
    const ItemLayout& type = layout_of(spec_.item);
    if (type.kind != KeyKind::floating || spec_.direction != Direction::ascending) return wire;
    VectorProgram& program = item_ops_.program;
    const Value is_nan = item_ops_.sorts_after(wire.key, program.broadcast(last_number_word(type)));
    nans = item_ops_.ops.add_where(is_nan, nans != kNoValue ? nans : program.broadcast(0),
                                   program.broadcast(1));
    return wire;
  }
  std::pair<ItemVector, ItemVector> exchange(ItemVector a, ItemVector b) {
    return item_ops_.exchange(a, b, all_lanes(item_ops_.lanes()));
  }
  void store(ItemVector wire, Address row) { item_ops_.store(wire, row); }

  Value nans = kNoValue;

 private:
  ItemOps& item_ops_;
  const KernelSpec& spec_;
};

// Stable words, with their indices as payload.
class IndexedWires {
 public:
  IndexedWires(ItemOps& item_ops, const KernelSpec&) : item_ops_(item_ops) {}

  ItemVector load(Address row, unsigned index) {
    return {item_ops_.load_stable_keys(row), item_ops_.program.broadcast(index)};
  }

  std::pair<ItemVector, ItemVector> exchange(ItemVector a, ItemVector b) {
    VectorOps& ops = item_ops_.ops;
    const Value swaps = item_ops_.sorts_after(a.key, b.key);
    const auto [low, high] = ops.has_min_max() ? item_ops_.exchange_keys(a.key, b.key)
                                               : std::pair(ops.select(swaps, b.key, a.key),
                                                           ops.select(swaps, a.key, b.key));
    // Indices fit 32 bits, for which every instruction set has a minimum.
    const Value if_tied =
        ops.extreme({.is_max = false, .is_signed = true, .lane_bytes = 4}, a.payload, b.payload);
    const Value first =
        ops.select(ops.equal(a.key, b.key), if_tied, ops.select(swaps, b.payload, a.payload));
    const Value last = ops.xor_in(all_lanes(item_ops_.lanes()), a.payload, b.payload, first);
    return {{low, first}, {high, last}};
  }

  void store(ItemVector wire, Address row) {
    item_ops_.program.store(wire.payload, row, item_ops_.program.vector_bytes);
  }

  static constexpr Value nans = kNoValue;

 private:
  ItemOps& item_ops_;
};

template <class Wires>
void schedule_column_network(ItemOps& item_ops, const KernelSpec& spec) {
  enum : Reg { kRow = kWindowReg, kRowBytes = kNextIndexReg + 1, kAhead };
  VectorProgram& program = item_ops.program;
  const Network network = network_across_lanes(spec);
  Wires kind(item_ops, spec);
  for_each_window(program, item_ops.item_bytes(), item_ops.lanes(), item_ops.lanes(), [&] {
    load_field(program, kRowBytes, offsetof(ColumnRanksJob, row_bytes));
    load_field(program, kAhead, offsetof(ColumnRanksJob, prefetch_bytes));
    std::vector<ItemVector> wires(network.wires);
    unsigned rows = 0;
    for (size_t count = 0; const auto [low, high] : network.comparators) {
      program.note("comparator ", ++count, ": items ", low, " and ", high, " of every column");
      // A network takes its inputs in any order, so a wire gets the next row when it is first used.
      for (const unsigned wire : {low, high}) {
        if (wires[wire].key != kNoValue) continue;
        program.step({.op = Op::prefetch, .a = kRow, .b = kAhead});
        wires[wire] = kind.load({kRow}, rows++);
        set_address(program, kRow, kRow, kRowBytes, 1);
      }
      std::tie(wires[low], wires[high]) = kind.exchange(wires[low], wires[high]);
    }
    program.note("store");
    load_field(program, kRow, offsetof(ColumnRanksJob, out));
    load_field(program, kRowBytes, offsetof(ColumnRanksJob, out_row_bytes));
    set_address(program, kRow, kRow, kWindowIndexReg, item_ops.item_bytes());
    for (size_t rank = spec.ranks.first; rank < spec.ranks.end(); ++rank) {
      if (rank != spec.ranks.first) set_address(program, kRow, kRow, kRowBytes, 1);
      program.step({.op = Op::prefetch, .a = kRow, .value = kColumnPrefetchBytes});
      kind.store(wires[rank], {kRow});
    }
    if (kind.nans == kNoValue) return;
    load_field(program, kRow, offsetof(ColumnRanksJob, nan_counts));
    program.store(kind.nans, {kRow, kWindowIndexReg}, program.vector_bytes);
  });
}

// Nothing is transposed, so narrower vectors cannot win.
template <class Kind>
void propose_widest(Candidates& candidates) {
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    if (bits != widest_bits(isa)) return;
    candidates.add(spec_of(candidates.slot, isa, Kind{}));
    if constexpr (std::is_same_v<Kind, ColumnSelect>) {
      if (xor_may_pay(isa, word_bytes(candidates.slot.item)))
        candidates.add(spec_of(candidates.slot, isa, Kind{.by_xor = 1}));
    }
  });
}

}  // namespace

constinit const Family ColumnSelect::kFamily{
    .name = "column-select",
    .summary = "runs a network pruned to k outputs from f down one column a lane",
    .has_vectors = true,
    .fields = kColumnSelectFields,
    .refusal = refuse_lane_size,
    .propose = propose_widest<ColumnSelect>,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_column_network<KeyWires>(item_ops, spec);
          });
        },
    .network = network_across_lanes,
};

constinit const Family ColumnOrder::kFamily{
    .name = "column-order",
    .summary =
        "runs a network pruned to k outputs from f on keys and their indices, a column a lane",
    .has_vectors = true,
    .refusal =
        [](const KernelSpec& spec) {
          return has_order_network(spec.sizes.max, spec.ranks)
                     ? refuse_unless_one_slot(spec)
                     : "this family takes one size from 2 to 48, or to 128 for ranks below 8";
        },
    .propose = propose_widest<ColumnOrder>,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_column_network<IndexedWires>(item_ops, spec);
          });
        },
    .network = network_across_lanes,
};

}  // namespace jitsort
