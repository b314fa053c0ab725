// Vector instructions on single-assignment values, until the allocator gives them registers.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/schedule/notes.hpp"

namespace jitsort {

using Value = uint16_t;
inline constexpr Value kNoValue = 0xffff;
inline constexpr Value kInMemory = 0xfffe;  // after allocation: the operand is the address

enum class Bank : uint8_t { vector, mask };

struct Address {
  enum class Base : uint8_t { data, context, pool, stack };
  Base base = Base::data;
  bool plus_count = false;  // add the kernel's n, in lanes
  int32_t offset = 0;
};

struct VectorInstruction {
  enum class Kind : uint8_t { compute, load, store, copy, note };
  static constexpr int8_t kNone = -1;

  Kind kind = Kind::compute;
  Bank bank = Bank::vector;  // of the result, or of what is stored
  uint16_t opcode = 0;       // opcode and form are the back end's own
  uint8_t form = 0;
  uint8_t bytes = 0;  // of a load or store
  Value dst = kNoValue;
  std::array<Value, 4> sources{kNoValue, kNoValue, kNoValue, kNoValue};
  uint8_t overwrites = 0;     // bit set: the result must take the register of one of these sources
  int8_t foldable = kNone;    // the source that may be a memory operand
  int16_t immediate = kNone;  // of a note: the comment
  Address address{};
};

// The body of a streaming kernel runs n times, n >= 1, and moves both pointers after each.
struct Stride {
  int data = 0;
  int context = 0;
};

class VectorProgram {
 public:
  VectorProgram(unsigned vector_size, unsigned lane_size, bool annotated)
      : vector_bytes(vector_size), lane_bytes(lane_size), notes(annotated) {}

  [[nodiscard]] unsigned lanes() const { return vector_bytes / lane_bytes; }

  Value new_value(Bank bank);
  Value add(VectorInstruction instruction);  // assigns and returns its result
  Value load(Address address, unsigned bytes);
  void store(Value value, Address address, unsigned bytes);

  template <class... Pieces>
  void note(const Pieces&... pieces) {
    if (!notes.enabled()) return;
    instructions.push_back({.kind = VectorInstruction::Kind::note,
                            .immediate = static_cast<int16_t>(notes.add(pieces...))});
  }

  // A constant is a value with no instruction; the allocator loads it when it is needed.
  Value constant(std::span<const uint8_t> bytes, Bank bank = Bank::vector);
  Value broadcast(uint64_t word);

  template <class WordOf>
  Value constant_of(unsigned count, unsigned word_bytes, WordOf word_of) {
    std::array<uint8_t, 128> bytes{};
    for (unsigned i = 0; i < count; ++i) {
      const auto word = static_cast<uint64_t>(word_of(i));
      for (unsigned byte = 0; byte < word_bytes; ++byte) {
        bytes[i * word_bytes + byte] = static_cast<uint8_t>(word >> (8 * byte));
      }
    }
    return constant({bytes.data(), count * word_bytes});
  }

  // Loads the vector that starts n - first_count lanes into a constant two vectors long.
  Value load_window(Value table, unsigned first_count);

  [[nodiscard]] size_t value_count() const { return values_.size(); }
  [[nodiscard]] Bank bank_of(Value value) const { return values_[value].bank; }
  [[nodiscard]] bool is_constant(Value value) const { return values_[value].constant >= 0; }

  // Gives the constant a place in the pool, if it has none yet.
  Address address_of(Value constant);

  const unsigned vector_bytes;
  const unsigned lane_bytes;
  Notes notes;
  std::vector<VectorInstruction> instructions;
  std::vector<uint8_t> pool;
  Stride stride;

  // Set by the allocator.
  unsigned frame_bytes = 0;
  unsigned vector_registers_used = 0;

 private:
  struct ValueInfo {
    Bank bank;
    int16_t constant;
  };
  struct Constant {
    Value value;
    std::vector<uint8_t> bytes;
    int32_t offset = -1;
  };

  std::vector<ValueInfo> values_;
  std::vector<Constant> constants_;
  size_t next_mask_offset_ = 0;
};

}  // namespace jitsort
