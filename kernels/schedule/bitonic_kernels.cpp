#include "kernels/schedule/bitonic_kernels.hpp"

#include "kernels/schedule/bitonic_rows.hpp"
#include "kernels/schedule/loops.hpp"

namespace jitsort {
namespace {

constexpr Address kAtData{kDataReg};
constexpr Address kAtContext{kContextReg};
constexpr Address kWindowInScratch{kContextReg, kWindowIndexReg};

void compare_streams(RowOps& rows, bool mirrored) {
  const int step = static_cast<int>(rows.program.vector_bytes);
  const Pattern order =
      rows.pattern([&](unsigned lane) { return mirrored ? rows.lanes() - 1 - lane : lane; });
  repeat_count_times(rows.program, [&] {
    rows.program.note("compare a row of each run");
    const Row a = rows.load_scratch(kAtData);
    const Row b = rows.permute(rows.load_scratch(kAtContext), {}, order);
    const auto [low, high] = rows.exchange(a, b, all_lanes(rows.lanes()));
    rows.store_scratch(low, kAtData);
    rows.store_scratch(high, kAtContext);
    advance(rows.program, kDataReg, mirrored ? -step : step);
    advance(rows.program, kContextReg, step);
  });
}

void leave_if_any(RowOps& rows, Value mask, const char* what) {
  VectorProgram& program = rows.program;
  const int64_t none = program.scalar.new_label();
  program.note("another kernel takes an array with any ", what);
  rows.ops.test_any(mask);
  program.step({.op = Op::jump_unless, .condition = Condition::not_equal, .value = none});
  program.step({.op = Op::leave_to_part});
  program.step({.op = Op::label, .value = none});
}

// The rows that the items do not fill at every size. Such a row is loaded no further than the
// array's end, and the items that it then repeats become padding. It is stored at the same place,
// rotated, before the rows in front of it overwrite that padding.
class RaggedRows {
 public:
  RaggedRows(RowOps& rows, SizeRange sizes)
      : rows_(rows), lanes_(static_cast<int>(rows.lanes())), sizes_(sizes) {}

  [[nodiscard]] unsigned first() const { return sizes_.min / lanes_; }
  [[nodiscard]] unsigned end() const { return (sizes_.max - 1) / lanes_ + 1; }

  // Of an exact size.
  [[nodiscard]] LaneMask repeated_lanes() const {
    return (1U << (end() * lanes_ - sizes_.max)) - 1;
  }

  std::vector<Row> load_all() {
    rows_.program.note("load");
    std::vector<Row> loaded;
    for (unsigned r = 0; r < end(); ++r) {
      loaded.push_back(rows_.load(r < first()         ? whole_row(r)
                                  : sizes_.is_exact() ? exact_address()
                                                      : address_before(window_of(r))));
    }
    return loaded;
  }

  void pad(std::vector<Row>& loaded) {
    for (unsigned r = first(); r < end(); ++r) {
      loaded[r] = sizes_.is_exact() ? rows_.pad(loaded[r], repeated_lanes())
                                    : rows_.pad_before(loaded[r], window_of(r));
    }
  }

  void store_all(const std::vector<Row>& sorted) {
    rows_.program.note("store");
    for (unsigned r = end(); r-- > first();) store(r, sorted[r]);
    for (unsigned r = 0; r < first(); ++r) rows_.store(sorted[r], whole_row(r));
  }

 private:
  [[nodiscard]] Address whole_row(unsigned r) const {
    return rows_.item_at(static_cast<int>(r) * lanes_);
  }

  void store(unsigned r, Row row) {
    if (sizes_.is_exact()) {
      const Pattern rotation =
          rows_.pattern([&](unsigned lane) { return (lane + sizes_.max) % lanes_; });
      return rows_.store(rows_.permute(row, {}, rotation), exact_address());
    }
    const Window window = window_of(r);
    rows_.store(rows_.rotate(row, window), address_before(window));
  }

  [[nodiscard]] Address exact_address() const { return rows_.item_at(int(sizes_.max) - lanes_); }

  Address address_before(const Window& window) {
    const int offset = rows_.item_at(-lanes_).offset;
    if (rows_.item_bytes() <= 8) return {kDataReg, window.count, offset};
    constexpr Reg kEndReg = kFirstFreeReg + 1;
    set_address(rows_.program, kEndReg, kDataReg, window.count, rows_.item_bytes());
    return {kEndReg, kNoReg, offset};
  }

  // Counts the items up to the end of row r.
  Window window_of(unsigned r) {
    Window window{kCountReg, r * lanes_, end() - first() - 1};
    if (r + 1 == end()) return window;
    window.count = kFirstFreeReg;
    rows_.program.step({.op = Op::constant, .dst = window.count, .value = (r + 1) * lanes_});
    rows_.program.step({.op = Op::compare, .a = kCountReg, .b = window.count});
    rows_.program.step({Op::select, window.count, kCountReg, window.count});
    return window;
  }

  RowOps& rows_;
  int lanes_;
  SizeRange sizes_;
};

}  // namespace

void schedule_bitonic_sort(RowOps& rows, const BitonicPlan& plan, SizeRange sizes) {
  RaggedRows ragged(rows, sizes);
  std::vector<Row> loaded = ragged.load_all();
  if (rows.compares_as_float()) {
    leave_if_any(rows, rows.find_special_floats(loaded), "NaN, -0.0 or subnormal");
  } else if (rows.carries_payload() && !sizes.is_exact()) {
    // Where the padding's place depends on n, nothing keeps it behind a pair with an equal key.
    leave_if_any(rows, rows.find_last_keys(loaded), "key that ties with padding");
  }
  ragged.pad(loaded);

  std::vector<LaneMask> padded_lanes;
  if (rows.carries_payload() && sizes.is_exact()) {
    padded_lanes.resize(ragged.end() - 1, 0);
    padded_lanes.push_back(ragged.repeated_lanes());
    padded_lanes.resize(plan.rows, all_lanes(rows.lanes()));
  }
  ragged.store_all(run_bitonic_plan(rows, plan, loaded, padded_lanes));
}

void schedule_bitonic_by_key(RowOps& rows, const BitonicPlan& plan, SizeRange sizes,
                             bool has_floats) {
  constexpr Reg kValuesReg = kFirstFreeReg + 1;
  VectorProgram& program = rows.program;
  const int64_t end = program.scalar.new_label();
  const auto give_up_if_any = [&](Value mask, const char* what) {
    program.note("give up on any ", what);
    rows.ops.test_any(mask);
    program.step({.op = Op::jump_if, .condition = Condition::not_equal, .value = end});
  };
  load_field(program, kValuesReg, offsetof(ByKeyJob, values));
  rows.carry_payload_at(kValuesReg);
  RaggedRows ragged(rows, sizes);
  std::vector<Row> items = ragged.load_all();
  if (has_floats) {
    std::vector<Row> raw = items;
    for (Row& row : raw) row.key = rows.decode(row.key);
    give_up_if_any(rows.find_special_floats(raw), "NaN, -0.0 or subnormal");
  } else {
    give_up_if_any(rows.find_last_keys(items), "key that ties with padding");
  }
  ragged.pad(items);
  items = run_bitonic_plan(rows, plan, items);
  give_up_if_any(rows.find_ties(std::span(items).first(ragged.end())), "equal keys");
  ragged.store_all(items);
  program.step(
      {.op = Op::store, .dst = kCountReg, .a = kContextReg, .value = offsetof(ByKeyJob, is_done)});
  program.step({.op = Op::label, .value = end});
}

void schedule_scratch_block(RowOps& rows, const BitonicPlan& plan, unsigned filled_rows) {
  const auto row_at = [&](unsigned r) { return kAtData + r * rows.program.vector_bytes; };
  rows.program.note("load");
  std::vector<Row> block;
  for (unsigned r = 0; r < filled_rows; ++r) block.push_back(rows.load_scratch(row_at(r)));
  block = run_bitonic_plan(rows, plan, block);
  rows.program.note("store");
  for (unsigned r = 0; r < filled_rows; ++r) rows.store_scratch(block[r], row_at(r));
}

void schedule_pack(RowOps& rows, unsigned padding_rows) {
  rows.program.note("pad");
  for (unsigned r = 0; r < padding_rows; ++r) {
    rows.program.store(rows.padding().key,
                       Address{kContextReg, kCountReg} + r * rows.program.vector_bytes,
                       rows.program.vector_bytes);
  }
  for_each_window(rows.program, rows.item_bytes(), rows.lanes(), rows.lanes(), [&] {
    rows.program.note("encode a row");
    rows.store_scratch(rows.load({kWindowReg}), kWindowInScratch);
  });
}

void schedule_unpack(RowOps& rows) {
  for_each_window(rows.program, rows.item_bytes(), rows.lanes(), rows.lanes(), [&] {
    rows.program.note("decode a row");
    rows.store(rows.load_scratch(kWindowInScratch), {kWindowReg});
  });
}

void schedule_flip(RowOps& rows) { compare_streams(rows, true); }
void schedule_halve(RowOps& rows) { compare_streams(rows, false); }

}  // namespace jitsort
