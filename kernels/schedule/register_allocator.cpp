#include "kernels/schedule/register_allocator.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <stdexcept>

namespace jitsort {
namespace {

using Kind = VectorInstruction::Kind;
using Position = uint32_t;
using RegisterSet = uint32_t;
constexpr Position kNever = std::numeric_limits<Position>::max();

struct Uses {
  std::array<Position, 4> of_sources;
  Position of_result;
};

struct ValueState {
  Position next_use = kNever;
  int16_t reg = -1;
  uint16_t locks = 0;
  int32_t spill_offset = -1;
};

struct RegisterFile {
  RegisterSet all = 0;
  RegisterSet free = 0;
  RegisterSet pinned = 0;  // by the instruction in hand
  std::array<Value, 32> holds{};
};

class Allocator {
 public:
  Allocator(VectorProgram& program, unsigned vector_registers)
      : program_(program), values_(program.value_count()) {
    files_[0].all = files_[0].free = ~RegisterSet{0} >> (32 - vector_registers);
    files_[1].all = files_[1].free = (1U << kMaskRegisters) - 1;
  }

  void run() {
    const std::vector<VectorInstruction> input = std::move(program_.instructions);
    const std::vector<Uses> uses = find_uses(input);
    program_.instructions.clear();
    program_.instructions.reserve(input.size() * 3 / 2);
    for (size_t i = 0; i < input.size(); ++i) {
      if (input[i].dst == kNoValue || uses[i].of_result != kNever) place(input[i], uses[i]);
    }
  }

 private:
  std::vector<Uses> find_uses(const std::vector<VectorInstruction>& input) {
    std::vector<Uses> uses(input.size());
    for (auto i = static_cast<Position>(input.size()); i-- > 0;) {
      const VectorInstruction& instruction = input[i];
      if (instruction.dst != kNoValue) {
        uses[i].of_result = values_[instruction.dst].next_use;
        if (uses[i].of_result == kNever) continue;
      }
      for (size_t s = 0; s < 4; ++s) {
        const Value source = instruction.sources[s];
        if (source != kNoValue) uses[i].of_sources[s] = values_[source].next_use;
      }
      for (const Value source : instruction.sources) {
        if (source != kNoValue) values_[source].next_use = i;
      }
    }
    return uses;
  }

  RegisterFile& file_of(Value value) {
    return files_[static_cast<size_t>(program_.bank_of(value))];
  }

  Address home_of(Value value) {
    if (program_.is_constant(value)) return program_.address_of(value);
    return {kStackReg, kNoReg, values_[value].spill_offset};
  }

  void emit_move(Kind kind, Value value, Value dst, Value source) {
    program_.instructions.push_back({.kind = kind,
                                     .bank = program_.bank_of(value),
                                     .bytes = static_cast<uint8_t>(program_.vector_bytes),
                                     .dst = dst,
                                     .sources = {source, kNoValue, kNoValue, kNoValue},
                                     .address = kind == Kind::copy ? Address{} : home_of(value)});
  }

  void vacate(Value value) {
    ValueState& state = values_[value];
    if (state.reg >= 0) file_of(value).free |= 1U << state.reg;
    state.reg = -1;
  }

  void evict(Value value) {
    ValueState& state = values_[value];
    if (!program_.is_constant(value) && state.spill_offset < 0) {
      if (free_spill_offsets_.empty()) {
        free_spill_offsets_.push_back(static_cast<int32_t>(program_.frame_bytes));
        program_.frame_bytes += program_.vector_bytes;
      }
      state.spill_offset = free_spill_offsets_.back();
      free_spill_offsets_.pop_back();
      emit_move(Kind::store, value, kNoValue, state.reg);
    }
    vacate(value);
  }

  void retire(Value value) {
    vacate(value);
    ValueState& state = values_[value];
    if (state.spill_offset >= 0) free_spill_offsets_.push_back(state.spill_offset);
    state.spill_offset = -1;
  }

  Value find_register(RegisterFile& file) {
    if (file.free == 0) {
      Value victim = kNoValue;
      for (RegisterSet rest = file.all & ~file.pinned; rest != 0; rest &= rest - 1) {
        const Value held = file.holds[std::countr_zero(rest)];
        if (victim == kNoValue || eviction_score(held) > eviction_score(victim)) victim = held;
      }
      if (values_[victim].locks != 0) throw std::logic_error("a loop holds too many values");
      evict(victim);
    }
    return static_cast<Value>(std::countr_zero(file.free));
  }

  [[nodiscard]] bool is_droppable(Value value) const {
    return program_.is_constant(value) && values_[value].locks == 0;
  }

  // Paths meet at a label, and may have loaded different constants.
  void drop_constants() {
    for (const RegisterFile& file : files_) {
      for (RegisterSet rest = file.all & ~file.free; rest != 0; rest &= rest - 1) {
        const Value held = file.holds[std::countr_zero(rest)];
        if (is_droppable(held)) vacate(held);
      }
    }
  }

  // A constant needs no store, so it goes before any value that does.
  [[nodiscard]] uint64_t eviction_score(Value value) const {
    if (values_[value].locks != 0) return 0;
    return values_[value].next_use + (program_.is_constant(value) ? uint64_t{kNever} : 0);
  }

  void occupy(Value value, Value reg) {
    RegisterFile& file = file_of(value);
    file.free &= ~(1U << reg);
    file.pinned |= 1U << reg;
    file.holds[reg] = value;
    values_[value].reg = static_cast<int16_t>(reg);
    if (program_.bank_of(value) == Bank::vector) {
      program_.vector_registers_used = std::max(program_.vector_registers_used, reg + 1U);
    }
  }

  void fetch_sources(VectorInstruction& placed, const VectorInstruction& original,
                     const Uses& uses) {
    files_[0].pinned = files_[1].pinned = 0;
    for (const Value source : original.sources) {
      if (source != kNoValue && values_[source].reg >= 0) {
        file_of(source).pinned |= 1U << values_[source].reg;
      }
    }
    for (size_t s = 0; s < 4; ++s) {
      const Value source = original.sources[s];
      if (source == kNoValue) continue;
      if (values_[source].reg < 0) {
        RegisterFile& file = file_of(source);
        if (original.foldable == int(s) && (uses.of_sources[s] == kNever || file.free == 0)) {
          placed.sources[s] = kInMemory;
          placed.address = home_of(source);
          continue;
        }
        occupy(source, find_register(file));
        emit_move(Kind::load, source, values_[source].reg, kNoValue);
      }
      placed.sources[s] = values_[source].reg;
    }
  }

  // Takes the register of a source that ends here, or of a constant if registers are short, or
  // else works on a copy.
  Value overwritable_register(VectorInstruction& placed, const VectorInstruction& original,
                              const Uses& uses) {
    RegisterFile& file = file_of(original.dst);
    for (const bool may_drop_constant : {false, true}) {
      for (unsigned rest = original.overwrites; rest != 0; rest &= rest - 1) {
        const int s = std::countr_zero(rest);
        const Value source = original.sources[s];
        if (uses.of_sources[s] == kNever ||
            (may_drop_constant && file.free == 0 && is_droppable(source))) {
          vacate(source);
          return placed.sources[s];
        }
      }
    }
    const int s = std::countr_zero(original.overwrites);
    const Value reg = find_register(file);
    emit_move(Kind::copy, original.dst, reg, placed.sources[s]);
    placed.sources[s] = reg;
    return reg;
  }

  void emit(const VectorInstruction& placed, Value first_source) {
    switch (placed.kind) {
      case Kind::assign:
        emit_move(Kind::copy, first_source, placed.sources[0], placed.sources[1]);
        break;
      case Kind::lock: ++values_[first_source].locks; break;
      case Kind::unlock: --values_[first_source].locks; break;
      case Kind::scalar:
        if (program_.scalar.steps[placed.immediate].op == ScalarStep::Op::label) drop_constants();
        [[fallthrough]];
      default: program_.instructions.push_back(placed);
    }
  }

  void place(const VectorInstruction& original, const Uses& uses) {
    VectorInstruction placed = original;
    fetch_sources(placed, original, uses);
    if (original.overwrites != 0) placed.dst = overwritable_register(placed, original, uses);
    for (size_t s = 0; s < 4; ++s) {
      const Value source = original.sources[s];
      if (source == kNoValue) continue;
      values_[source].next_use = uses.of_sources[s];
      if (uses.of_sources[s] == kNever) vacate(source);
    }
    if (original.dst != kNoValue) {
      if (original.overwrites == 0) placed.dst = find_register(file_of(original.dst));
      occupy(original.dst, placed.dst);
      values_[original.dst].next_use = uses.of_result;
    }
    emit(placed, original.sources[0]);
    // Only now may a spill reuse the slot that a memory operand is read from.
    for (const Value source : original.sources) {
      if (source != kNoValue && values_[source].next_use == kNever) retire(source);
    }
  }

  VectorProgram& program_;
  std::vector<ValueState> values_;
  std::array<RegisterFile, 2> files_;
  std::vector<int32_t> free_spill_offsets_;
};

}  // namespace

void allocate_registers(VectorProgram& program, unsigned vector_registers) {
  Allocator(program, vector_registers).run();
}

}  // namespace jitsort
