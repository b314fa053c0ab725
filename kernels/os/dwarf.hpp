// The call-frame opcodes in use, from section 7.24 of the DWARF 5 standard.
#pragma once

#include <cstdint>

namespace jitsort::dwarf {

enum : uint8_t {
  kAdvance4 = 0x04,       // DW_CFA_advance_loc4
  kSavedAt = 0x05,        // DW_CFA_offset_extended, in steps of -8 bytes
  kSameValue = 0x08,      // DW_CFA_same_value
  kRememberState = 0x0a,  // DW_CFA_remember_state
  kRestoreState = 0x0b,   // DW_CFA_restore_state
  kFrame = 0x0c,          // DW_CFA_def_cfa
  kFrameRegister = 0x0d,  // DW_CFA_def_cfa_register
  kFrameOffset = 0x0e,    // DW_CFA_def_cfa_offset
};

}  // namespace jitsort::dwarf
