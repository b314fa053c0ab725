// Loops over an array of run-time length.
#pragma once

#include "kernels/codegen/vector_program.hpp"

namespace jitsort {

// dst = base + scale * index + offset; the index may be absent.
inline void set_address(VectorProgram& program, Reg dst, Reg base, Reg index, unsigned scale,
                        int64_t offset = 0) {
  program.step({Op::address, dst, base, index, static_cast<uint8_t>(scale), {}, offset});
}

inline void advance(VectorProgram& program, Reg reg, int64_t amount) {
  set_address(program, reg, reg, kNoReg, 1, amount);
}

inline void load_field(VectorProgram& program, Reg dst, size_t offset_in_context) {
  program.step({.op = Op::load,
                .dst = dst,
                .a = kContextReg,
                .value = static_cast<int64_t>(offset_in_context)});
}

inline void store_field(VectorProgram& program, Reg source, size_t offset_in_context) {
  program.step({.op = Op::store,
                .dst = source,
                .a = kContextReg,
                .value = static_cast<int64_t>(offset_in_context)});
}

// Runs the body n times, n >= 1.
template <class Body>
void repeat_count_times(VectorProgram& program, Body body) {
  const VectorProgram::Loop loop = program.begin_loop();
  body();
  advance(program, kCountReg, -1);
  program.step({.op = Op::compare, .a = kCountReg});
  program.repeat_if(Condition::not_equal, loop);
}

// The registers of for_each_window.
enum : Reg {
  kWindowIndexReg = kFirstFreeReg,  // of the window's first item
  kWindowReg,                       // its address
  kLastIndexReg,
  kNextIndexReg,
};

enum class WindowStart { first_item, where_it_is };

// Moves a window of `span` items over n >= span items, `step` at a time. The last position is flush
// with the end, so the body must not mind seeing an item twice.
template <class Body>
void for_each_window(VectorProgram& program, unsigned item_bytes, unsigned span, unsigned step,
                     Body body, WindowStart start = WindowStart::first_item) {
  set_address(program, kLastIndexReg, kCountReg, kNoReg, 1, -int64_t{span});
  if (start == WindowStart::first_item) {
    program.step({.op = Op::constant, .dst = kWindowIndexReg});
  } else {
    program.step({.op = Op::compare, .a = kLastIndexReg, .b = kWindowIndexReg});
    program.step({Op::select, kWindowIndexReg, kLastIndexReg, kWindowIndexReg});
  }
  set_address(program, kNextIndexReg, kWindowIndexReg, kNoReg, 1);
  const VectorProgram::Loop loop = program.begin_loop();
  set_address(program, kWindowReg, kDataReg, kWindowIndexReg, item_bytes);
  body();
  program.note("advance");
  set_address(program, kWindowReg, kWindowIndexReg, kNoReg, 1);
  advance(program, kNextIndexReg, step);
  program.step({.op = Op::compare, .a = kNextIndexReg, .b = kLastIndexReg});
  program.step({Op::select, kWindowIndexReg, kNextIndexReg, kLastIndexReg});
  program.step({.op = Op::compare, .a = kWindowReg, .b = kLastIndexReg});
  program.repeat_if(Condition::below, loop);
}

}  // namespace jitsort
