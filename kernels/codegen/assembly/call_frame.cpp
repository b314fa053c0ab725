#include "kernels/codegen/assembly/call_frame.hpp"

#include <utility>

#include "kernels/os/dwarf.hpp"

namespace jitsort {

void CallFrame::add(uint8_t opcode, std::initializer_list<unsigned> operands) {
  if (const size_t distance = assembler_.offset() - std::exchange(offset_, assembler_.offset());
      distance != 0) {
    instructions.push_back(dwarf::kAdvance4);
    for (int shift = 0; shift < 32; shift += 8)
      instructions.push_back(static_cast<uint8_t>(distance >> shift));
  }
  instructions.push_back(opcode);
  for (unsigned operand : operands) {
    for (; operand >= 0x80; operand >>= 7)
      instructions.push_back(static_cast<uint8_t>(operand | 0x80));
    instructions.push_back(static_cast<uint8_t>(operand));
  }
}

void CallFrame::grew(int bytes) {
  if (bytes != 0) add(dwarf::kFrameOffset, {static_cast<unsigned>(depth_ += bytes)});
}

void CallFrame::saved(unsigned reg, int bytes_above_stack_pointer) {
  add(dwarf::kSavedAt, {reg, static_cast<unsigned>(depth_ - bytes_above_stack_pointer) / 8});
}

void CallFrame::restored(unsigned reg) { add(dwarf::kSameValue, {reg}); }

void CallFrame::is_based_on(unsigned reg) { add(dwarf::kFrameRegister, {reg}); }

void CallFrame::remember() {
  remembered_depth_ = depth_;
  add(dwarf::kRememberState);
}

void CallFrame::resume() {
  depth_ = remembered_depth_;
  add(dwarf::kRestoreState);
}

}  // namespace jitsort
