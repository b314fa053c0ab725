#include <bit>
#include <numeric>
#include <utility>

#include "kernels/codegen/loops.hpp"
#include "kernels/codegen/transpose.hpp"
#include "kernels/sort/bitonic/split.hpp"
#include "kernels/sort/tall/tall.hpp"

namespace jitsort {
namespace {

using Rows = std::vector<Value>;

// The column in each lane. It changes with each merge of columns, since no shuffle is spent on it.
using Layout = std::array<uint8_t, kMaxLanes>;

void exchange_rows(ItemOps& item_ops, Value& low, Value& high) {
  std::tie(low, high) = item_ops.exchange_keys(low, high);
}

// Deep before wide, so that the first rows are done and stored while the last are not yet in use.
template <class Store>
void halve_and_store(ItemOps& item_ops, Rows& rows, unsigned first, unsigned count, Store store) {
  if (count == 1) return store(first);
  for (unsigned i = first; i < first + count / 2; ++i)
    exchange_rows(item_ops, rows[i], rows[i + count / 2]);
  halve_and_store(item_ops, rows, first, count / 2, store);
  halve_and_store(item_ops, rows, first + count / 2, count / 2, store);
}

// A row and its mirror, the one as far from the other end. Wire 2c is column c of the first, and
// wire 2c + 1 that of the second.
class MirroredRows {
 public:
  MirroredRows(ItemOps& item_ops, Value row, Value mirror, const Layout& layout)
      : rows{row, mirror}, ops_(item_ops), lanes_(item_ops.lanes()) {
    for (unsigned lane = 0; lane < lanes_; ++lane) {
      wires_[lane] = 2 * layout[lane];
      wires_[lanes_ + lane] = 2 * layout[lane] + 1;
    }
  }

  // Runs the layers that compare different columns. Returns the new layout.
  Layout start_merge(unsigned columns) {
    shuffle({ops_.pattern([](unsigned lane) { return lane; }), ops_.pattern([&](unsigned lane) {
               return place_of(wires_[lane] ^ (2 * columns - 1));
             })});
    exchange();
    for (unsigned distance = columns / 2; distance > 1; distance /= 2) {
      shuffle(split(distance));
      exchange();
    }
    // Where a vector's halves are dear to cross, two cheap steps beat the direct one. The first
    // needs a layer after the flip to have brought the merged runs into one vector.
    constexpr unsigned kMostDirectCost = 3 * VectorOps::kInstructionCost;
    const std::array<Pattern, 2> direct = split(1, 1);
    if (columns > 2 &&
        ops_.ops.permute_cost(direct[0]) + ops_.ops.permute_cost(direct[1]) > kMostDirectCost)
      shuffle(split(columns + 1, columns));
    shuffle(split(1, 1));
    Layout layout{};
    for (unsigned lane = 0; lane < lanes_; ++lane) layout[lane] = wires_[lane] / 2;
    return layout;
  }

  std::array<Value, 2> rows;

 private:
  [[nodiscard]] unsigned place_of(unsigned wire) const {
    return std::ranges::find(wires_, wire) - wires_.begin();
  }

  void shuffle(const std::array<Pattern, 2>& patterns) {
    const auto old_wires = wires_;
    rows = {ops_.ops.permute(rows[0], rows[1], patterns[0]),
            ops_.ops.permute(rows[0], rows[1], patterns[1])};
    for (unsigned place = 0; place < 2 * lanes_; ++place)
      wires_[place] = old_wires[patterns[place / lanes_][place % lanes_]];
  }

  void exchange() {
    exchange_rows(ops_, rows[0], rows[1]);
    for (unsigned lane = 0; lane < lanes_; ++lane) {
      if (wires_[lane] > wires_[lanes_ + lane]) std::swap(wires_[lane], wires_[lanes_ + lane]);
    }
  }

  // Lines each wire up with wire ^ distance, which is in the same vector. Of the two, the second
  // vector gets the wire that has `second_bit`, or without one that of the higher lane.
  [[nodiscard]] std::array<Pattern, 2> split(unsigned distance, unsigned second_bit = 0) const {
    std::array<LaneHalves, 2> halves;
    for (unsigned place = 0, count = 0; place < 2 * lanes_; ++place) {
      const unsigned partner = place_of(wires_[place] ^ distance);
      if (second_bit == 0 ? partner < place : (wires_[place] & second_bit) != 0) continue;
      LaneHalves& own = halves[place / lanes_];
      own.lanes[0][count] = place % lanes_;
      own.lanes[1][count] = partner % lanes_;
      count = (count + 1) % (lanes_ / 2);
    }
    return cheapest_split(ops_, halves);
  }

  ItemOps& ops_;
  unsigned lanes_;
  std::array<uint8_t, 2 * kMaxLanes> wires_{};
};

// It merges rows that nothing reads, and so leaves no instructions.
Layout layout_for_runs_of(ItemOps& item_ops, unsigned columns) {
  Layout layout;
  std::iota(layout.begin(), layout.end(), 0);
  const Value unused = item_ops.padding().key;
  for (unsigned merged = 2; merged <= columns; merged *= 2)
    layout = MirroredRows(item_ops, unused, unused, layout).start_merge(merged);
  return layout;
}

// Walks over rows that lie a stride apart. Each pointer serves up to four of them, and moves up or
// down a row at each step.
class RowPass {
 public:
  // The lower rows start at the stretch's first row, and the upper ones `upper_start` strides on.
  // Those walk down from the end of their strides if `mirrors`.
  RowPass(VectorProgram& program, unsigned rows, unsigned upper_start, bool mirrors)
      : program_(program),
        half_(rows / 2),
        pointers_((half_ - 1) / kRowsPerPointer + 1),
        upper_start_(upper_start),
        mirrors_(mirrors) {
    load_field(program, kOneStride, offsetof(RowPassJob, stride));
    program.step(
        {.op = Op::shift_left, .dst = kOneStride, .value = std::countr_zero(program.lanes())});
    set_address(program, kTwoStrides, kOneStride, kOneStride, 1);
    set_address(program, kThreeStrides, kOneStride, kOneStride, 2);
  }

  [[nodiscard]] Address address_of(unsigned row) const {
    constexpr std::array<Reg, kRowsPerPointer> kIndices{kNoReg, kOneStride, kTwoStrides,
                                                        kThreeStrides};
    return {pointer(row / half_, row % half_ / kRowsPerPointer),
            kIndices[row % half_ % kRowsPerPointer]};
  }

  // Leaves `data` a stride further on. Where the upper rows walk the same strides, both stop in the
  // middle.
  template <class Body>
  void walk_one_stretch(Body body) {
    const int64_t bytes = program_.vector_bytes;
    add_strides(pointer(1, 0), kDataReg, upper_start_ + (mirrors_ ? 1 : 0));
    if (mirrors_) advance(program_, pointer(1, 0), -bytes);
    for (unsigned side = 0; pointers_ > 1 && side < 2; ++side)
      add_strides(pointer(side, 1), pointer(side, 0), kRowsPerPointer);
    add_strides(kEnd, kDataReg, 1);
    const VectorProgram::Loop loop = program_.begin_loop();
    body();
    program_.note("advance");
    for (unsigned i = 0; i < pointers_; ++i) {
      advance(program_, pointer(0, i), bytes);
      advance(program_, pointer(1, i), mirrors_ ? -bytes : bytes);
    }
    if (upper_start_ == 0) set_address(program_, kEnd, pointer(1, 0), kNoReg, 1, 1);
    program_.step({.op = Op::compare, .a = kDataReg, .b = kEnd});
    program_.repeat_if(Condition::below, loop);
  }

  void add_strides(Reg dst, Reg base, unsigned strides) {
    for (unsigned step = 0; strides != 0; strides -= step, base = dst) {
      step = std::min(strides, 3U);
      set_address(program_, dst, base, kOneStride + step - 1, program_.lane_bytes);
    }
  }

 private:
  static constexpr unsigned kRowsPerPointer = 4;
  enum : Reg {
    kEnd = kContextReg,
    kOneStride = kFirstFreeReg,
    kTwoStrides,
    kThreeStrides,
    kPointers
  };

  [[nodiscard]] static Reg pointer(unsigned side, unsigned i) {
    return side + i == 0 ? kDataReg : static_cast<Reg>(kPointers + 2 * i + side - 1);
  }

  VectorProgram& program_;
  unsigned half_;
  unsigned pointers_;  // on each side
  unsigned upper_start_;
  bool mirrors_;
};

}  // namespace

void schedule_groups(ItemOps& item_ops, const Network& network, bool has_source) {
  constexpr Reg kSource = kFirstFreeReg;
  VectorProgram& program = item_ops.program;
  const unsigned bytes = program.vector_bytes;
  std::vector<size_t> last_use(network.wires);
  for (size_t i = 0; i < network.comparators.size(); ++i)
    last_use[network.comparators[i].low] = last_use[network.comparators[i].high] = i;
  if (has_source) load_field(program, kSource, offsetof(SortGroupsJob, source));
  repeat_count_times(program, [&] {
    program.note("compare the rows of a group");
    Rows rows(network.wires, kNoValue);
    const Value flip =
        has_source ? item_ops.broadcast_field(offsetof(SortGroupsJob, flip)) : kNoValue;
    for (unsigned row = 0; has_source && row < network.wires; ++row)
      rows[row] = item_ops.ops.bit_xor(flip, program.load(Address{kSource} + row * bytes, bytes));
    for (size_t i = 0; i < network.comparators.size(); ++i) {
      const auto [low, high] = network.comparators[i];
      for (const unsigned row : {low, high}) {
        if (rows[row] == kNoValue) rows[row] = program.load(Address{} + row * bytes, bytes);
      }
      exchange_rows(item_ops, rows[low], rows[high]);
      for (const unsigned row : {low, high}) {
        if (last_use[row] == i) program.store(rows[row], Address{} + row * bytes, bytes);
      }
    }
    advance(program, kDataReg, int64_t{network.wires} * bytes);
    if (has_source) advance(program, kSource, int64_t{network.wires} * bytes);
  });
}

void schedule_row_pass(ItemOps& item_ops, unsigned count, bool flips) {
  VectorProgram& program = item_ops.program;
  const unsigned bytes = program.vector_bytes;
  const unsigned half = count / 2;
  RowPass pass(program, count, half, flips);
  repeat_count_times(program, [&] {
    pass.walk_one_stretch([&] {
      program.note("compare ", count, " rows");
      Rows rows(count);
      for (unsigned low = 0; low < half; ++low) {
        const unsigned high = flips ? count - 1 - low : low + half;
        for (const unsigned row : {low, high})
          rows[row] = program.load(pass.address_of(row), bytes);
        exchange_rows(item_ops, rows[low], rows[high]);
      }
      for (const unsigned first : {0U, half}) {
        halve_and_store(item_ops, rows, first, half, [&](unsigned row) {
          program.store(rows[row], pass.address_of(row), bytes);
        });
      }
    });
    pass.add_strides(kDataReg, kDataReg, count - 1);
  });
}

// The middle row of an odd stride is its own mirror, so all loads come before the first store.
void schedule_flip_columns(ItemOps& item_ops, FlipColumns flip) {
  VectorProgram& program = item_ops.program;
  const unsigned bytes = program.vector_bytes;
  const unsigned count = 2 * flip.rows;
  const Layout layout = layout_for_runs_of(item_ops, flip.columns / 2);
  RowPass pass(program, count, 0, true);
  pass.walk_one_stretch([&] {
    Rows rows(count);
    for (unsigned row = 0; row < flip.rows; ++row) {
      program.note("compare the columns of a row and its mirror");
      const unsigned mirror = count - 1 - row;
      const Value first = program.load(pass.address_of(row), bytes);
      MirroredRows pair(item_ops, first, program.load(pass.address_of(mirror), bytes), layout);
      pair.start_merge(flip.columns);
      rows[row] = pair.rows[0];
      rows[mirror] = pair.rows[1];
    }
    for (const unsigned first : {0U, unsigned{flip.rows}}) {
      program.note("compare ", flip.rows, " rows");
      halve_and_store(item_ops, rows, first, flip.rows,
                      [&](unsigned row) { program.store(rows[row], pass.address_of(row), bytes); });
    }
  });
}

void schedule_unpack_columns(ItemOps& item_ops) {
  enum : Reg { kArray = kNextIndexReg + 1, kLastVector, kIndex, kClamped };
  VectorProgram& program = item_ops.program;
  const unsigned lanes = item_ops.lanes();
  const unsigned bytes = program.vector_bytes;
  const Layout layout = layout_for_runs_of(item_ops, lanes);
  const Value lanes_by_column = program.constant_of(bytes, 1, [&](unsigned column) {
    return std::ranges::find(layout, column % lanes) - layout.begin();
  });
  program.store(lanes_by_column, Address{kContextReg} + offsetof(UnpackColumnsJob, lane_of_column),
                sizeof(UnpackColumnsJob::lane_of_column));
  load_field(program, kArray, offsetof(UnpackColumnsJob, items));
  load_field(program, kLastVector, offsetof(UnpackColumnsJob, last_vector));
  for_each_window(program, 1, lanes, lanes, [&] {
    program.note("transpose a square");
    set_address(program, kWindowReg, kWindowIndexReg, kNoReg, 1);
    program.step({.op = Op::shift_left, .dst = kWindowReg, .value = std::countr_zero(lanes)});
    Rows square;
    for (unsigned row = 0; row < lanes; ++row)
      square.push_back(
          item_ops.decode(program.load(Address{kDataReg, kWindowReg} + row * bytes, bytes)));
    store_transposed(item_ops.ops, square, [&](unsigned lane) {
      Reg index = kWindowIndexReg;
      for (unsigned rest = layout[lane]; rest != 0; rest &= rest - 1)
        set_address(program, kIndex, std::exchange(index, kIndex), kCountReg, rest & -rest);
      if (layout[lane] < full_columns(lanes)) return Address{kArray, index};
      program.step({.op = Op::compare, .a = index, .b = kLastVector});
      program.step({Op::select, kClamped, index, kLastVector});
      return Address{kArray, kClamped};
    });
  });
}

}  // namespace jitsort
