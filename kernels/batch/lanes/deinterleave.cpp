// An even length splits into even and odd words. With an odd length, the copies of one word all lie
// in different lanes, so blends collect them, and a rotation aligns them with those of word 0.
#include "kernels/batch/lanes/deinterleave.hpp"

#include <bit>

namespace jitsort {
namespace {

template <class SourceOf>
Value permute(VectorOps& ops, Value a, Value b, SourceOf source_of) {
  return ops.permute(a, b, Pattern::make(ops.program.lanes(), ops.program.lane_bytes, source_of));
}

Value rotate(VectorOps& ops, Value a, size_t by) {
  return permute(ops, a, kNoValue,
                 [&](unsigned lane) { return (lane + by) % ops.program.lanes(); });
}

// Takes each lane from the source that source_of names.
template <class SourceOf>
Value blend_all(VectorOps& ops, const std::vector<Value>& sources, SourceOf source_of) {
  std::vector<LaneMask> masks(sources.size());
  for (unsigned lane = 0; lane < ops.program.lanes(); ++lane) masks[source_of(lane)] |= 1U << lane;
  Value result = sources[0];
  for (size_t i = 1; i < sources.size(); ++i) result = ops.blend(masks[i], sources[i], result);
  return result;
}

}  // namespace

bool deinterleaving_pays(unsigned words, unsigned lanes) {
  const unsigned halvings = std::countr_zero(words);
  const unsigned odd = words >> halvings;
  const unsigned piece = std::bit_floor(words);
  return words < lanes && halvings + odd <= lanes / piece + std::countr_zero(piece) + 1;
}

std::vector<Value> deinterleave(VectorOps& ops, const std::vector<Value>& memory) {
  const size_t words = memory.size();
  const size_t lanes = ops.program.lanes();
  std::vector<Value> columns(words);
  for (size_t word = 0; words % 2 == 1 && word < words; ++word) {
    const Value collected = blend_all(ops, memory, [&](unsigned lane) {
      size_t vector = 0;
      while ((vector * lanes + lane) % words != word) ++vector;
      return vector;
    });
    columns[word] = rotate(ops, collected, word);
  }
  for (unsigned parity = 0; words % 2 == 0 && parity < 2; ++parity) {
    std::vector<Value> half;
    for (size_t i = 0; i < words; i += 2) {
      half.push_back(
          permute(ops, memory[i], memory[i + 1], [&](unsigned lane) { return 2 * lane + parity; }));
    }
    half = deinterleave(ops, half);
    for (size_t i = 0; i < half.size(); ++i) columns[2 * i + parity] = half[i];
  }
  return columns;
}

std::vector<Value> interleave(VectorOps& ops, const std::vector<Value>& columns) {
  const size_t words = columns.size();
  const size_t lanes = ops.program.lanes();
  std::vector<Value> memory(words);
  if (words % 2 == 1) {
    std::vector<Value> rotated(words);
    for (size_t word = 0; word < words; ++word)
      rotated[word] = rotate(ops, columns[word], lanes - word % lanes);
    for (size_t vector = 0; vector < words; ++vector) {
      memory[vector] =
          blend_all(ops, rotated, [&](unsigned lane) { return (vector * lanes + lane) % words; });
    }
    return memory;
  }
  std::array<std::vector<Value>, 2> halves;
  for (size_t word = 0; word < words; ++word) halves[word % 2].push_back(columns[word]);
  for (std::vector<Value>& half : halves) half = interleave(ops, half);
  for (size_t i = 0; i < words; ++i) {
    memory[i] = permute(ops, halves[0][i / 2], halves[1][i / 2], [&](unsigned lane) {
      return (i % 2 * lanes + lane) / 2 + lane % 2 * lanes;
    });
  }
  return memory;
}

}  // namespace jitsort
