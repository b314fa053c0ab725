// Bitonic networks shaped for vector registers. Wire w ends in lane w % lanes of vector w / lanes.
#pragma once

#include <vector>

#include "kernels/networks/network.hpp"

namespace jitsort {

// One step on the wires of vectors [first_vector, first_vector + vectors).
struct BitonicStage {
  enum class Kind {
    // The vectors are fresh, so vector r may be said to hold the wires r, r + vectors, r + 2 *
    // vectors...
    // Sorting each lane's column then takes no shuffle. Only `filled_vectors` vectors hold items.
    sort_columns,
    // Compares each wire w, counted from the first, with w ^ distance, if that wire exists.
    compare,
    // Compares nothing: brings each wire to its own vector.
    gather_vectors,
  };
  Kind kind;
  unsigned first_vector;
  unsigned vectors;
  unsigned filled_vectors = 0;
  unsigned distance = 0;
};

struct BitonicPlan {
  unsigned lanes;
  unsigned vectors;
  std::vector<BitonicStage> stages;
};

// Sorts one block for each binary digit of `vectors`, and merges them. The last vectors -
// filled_vectors vectors are padding, and must be fewer than the smallest block has.
BitonicPlan plan_bitonic_sort(unsigned lanes, unsigned filled_vectors, unsigned vectors);

// Sorts a sequence that is bitonic once padded at its end to a power of two.
BitonicPlan plan_bitonic_clean(unsigned lanes, unsigned vectors);

// Sorts any number of wires that are bitonic: they rise and then fall, counted from some wire and
// round the end. The odd part of their number is at most kMaxListedWires.
Network make_bitonic_cleaner(unsigned wires);

// The vector counts that are worth a kernel: each further binary digit would cost a merge, which is
// dearer than some vectors of padding.
inline constexpr std::array<unsigned, 13> kUsefulVectorCounts{1,  2,  3,  4,  5,  6, 8,
                                                              10, 12, 16, 20, 24, 32};

// The number of vectors, from filled_vectors <= 32 up, that sorts fastest.
unsigned cheapest_vector_count(unsigned filled_vectors);

Network network_of(const BitonicPlan& plan);

}  // namespace jitsort
