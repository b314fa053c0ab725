#include <tuple>

#include "kernels/axis/select_columns.hpp"
#include "kernels/batch/lanes/lane_families.hpp"
#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"

namespace jitsort {
namespace {

constexpr std::array kColumnSelectFields{flag_field("xor", offsetof(ColumnSelect, by_xor))};

class ColumnSelectSchedule {
 public:
  ColumnSelectSchedule(ItemOps& item_ops, const KernelSpec& spec)
      : item_ops_(item_ops), program_(item_ops.program), spec_(spec) {}

  void write() {
    if (spec_.as<ColumnSelect>().by_xor != 0) item_ops_.exchange_by_xor();
    load_field(program_, kRowBytes, offsetof(ColumnRanksJob, row_bytes));
    load_field(program_, kOutRowBytes, offsetof(ColumnRanksJob, out_row_bytes));
    const unsigned lanes = item_ops_.lanes();
    for_each_window(program_, item_ops_.item_bytes(), lanes, lanes, [&] { store(run_network()); });
  }

 private:
  enum : Reg { kRowBytes = kNextIndexReg + 1, kOutRowBytes };
  static constexpr Reg kRow = kWindowReg;

  // A network takes its inputs in any order, so a wire gets the next row when it is first used.
  std::vector<Value> run_network() {
    const Network network = network_across_lanes(spec_);
    std::vector<Value> wires(network.wires, kNoValue);
    for (size_t count = 0; const auto [low, high] : network.comparators) {
      program_.note("comparator ", ++count, ": items ", low, " and ", high, " of every column");
      for (const unsigned wire : {low, high}) {
        if (wires[wire] == kNoValue) wires[wire] = load_next_row();
      }
      const auto [first, last] =
          item_ops_.exchange({wires[low]}, {wires[high]}, all_lanes(item_ops_.lanes()));
      std::tie(wires[low], wires[high]) = std::pair(first.key, last.key);
    }
    return wires;
  }

  Value load_next_row() {
    program_.step({.op = Op::prefetch, .a = kRow, .value = kColumnPrefetchBytes});
    const Value words = item_ops_.load(Address{kRow}).key;
    set_address(program_, kRow, kRow, kRowBytes, 1);
    const ItemLayout& type = layout_of(spec_.item);
    if (type.kind != KeyKind::floating || spec_.direction != Direction::ascending) return words;
    const Value is_nan = item_ops_.sorts_after(words, program_.broadcast(last_number_word(type)));
    nans_ = item_ops_.ops.add_where(is_nan, nans_ != kNoValue ? nans_ : program_.broadcast(0),
                                    program_.broadcast(1));
    return words;
  }

  void store(const std::vector<Value>& wires) {
    program_.note("store");
    load_field(program_, kRow, offsetof(ColumnRanksJob, out));
    for (size_t rank = spec_.ranks.first; rank < spec_.ranks.end(); ++rank) {
      if (rank != spec_.ranks.first) set_address(program_, kRow, kRow, kOutRowBytes, 1);
      item_ops_.store({wires[rank]}, {kRow, kWindowIndexReg});
    }
    if (nans_ == kNoValue) return;
    load_field(program_, kRow, offsetof(ColumnRanksJob, nan_counts));
    program_.store(nans_, {kRow, kWindowIndexReg}, program_.vector_bytes);
  }

  ItemOps& item_ops_;
  VectorProgram& program_;
  const KernelSpec& spec_;
  Value nans_ = kNoValue;
};

void propose_column_select(Candidates& candidates) {
  candidates.for_each_width([&](Isa isa, unsigned bits) {
    if (bits != widest_bits(isa)) return;
    candidates.add(spec_of(candidates.slot, isa, ColumnSelect{}));
    if (xor_may_pay(isa, word_bytes(candidates.slot.item)))
      candidates.add(spec_of(candidates.slot, isa, ColumnSelect{.by_xor = 1}));
  });
}

}  // namespace

constinit const Family ColumnSelect::kFamily{
    .name = "column-select",
    .summary = "runs a network pruned to k outputs from f down one column a lane",
    .has_vectors = true,
    .fields = kColumnSelectFields,
    .refusal = refuse_lane_size,
    .propose = propose_column_select,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_vector_code(spec, with_listing, [&](ItemOps& item_ops) {
            ColumnSelectSchedule(item_ops, spec).write();
          });
        },
    .network = network_across_lanes,
};

}  // namespace jitsort
