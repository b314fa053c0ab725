// An array is cut into pieces whose lengths are powers of two. Shuffles within 16 bytes are the
// cheapest everywhere, so pieces are first placed in the right 16-byte groups, and each group is
// then transposed as a square.
#include "kernels/codegen/transpose.hpp"

#include <algorithm>
#include <bit>

namespace jitsort {
namespace {

struct Stretch {
  unsigned first;
  unsigned words;
};

class Transposer {
 public:
  Transposer(VectorOps& ops, const ArrayAddress& address_of)
      : ops_(ops),
        address_of_(address_of),
        lanes_(ops.program.lanes()),
        word_bytes_(ops.program.lane_bytes),
        group_(16 / word_bytes_) {}

  // Where little is missing from a power of two, overlapping is cheaper than another piece.
  [[nodiscard]] std::vector<Stretch> pieces_of(unsigned words) const {
    std::vector<Stretch> pieces;
    for (unsigned first = 0; first < words; first += pieces.back().words) {
      const unsigned rest = std::min(words - first, lanes_);
      const unsigned whole = std::max(std::bit_ceil(rest), 4 / word_bytes_);
      const bool overlaps = whole <= words && (4 * rest >= 3 * whole || whole <= group_);
      pieces.push_back(overlaps ? Stretch{std::min(first, words - whole), whole}
                                : Stretch{first, std::bit_floor(rest)});
    }
    return pieces;
  }

  // A piece shorter than a group still takes one, and yields vectors of rubbish after its own.
  std::vector<Value> load(Stretch piece) {
    std::vector<Value> vectors(std::max(piece.words, group_));
    for (unsigned i = 0; i < vectors.size(); ++i) vectors[i] = gather(piece, i, lanes_);
    exchange_groups(vectors);
    transpose_groups(vectors);
    return vectors;
  }

  void store(Stretch piece, const std::vector<Value>& columns) {
    std::vector<Value> vectors(std::max(piece.words, group_));
    for (unsigned i = 0; i < vectors.size(); ++i)
      vectors[i] = columns[piece.first + i % piece.words];
    transpose_groups(vectors);
    exchange_groups(vectors);
    const auto span = static_cast<unsigned>(vectors.size());
    for (unsigned array = 0; array < lanes_; ++array) {
      const Pattern to_front = pattern([&](unsigned lane) {
        return lane < span ? int(array / span * span + lane) : Pattern::kAny;
      });
      const Value part = ops_.permute(vectors[array % span], kNoValue, to_front);
      ops_.program.store(part, address_of_(array) + piece.first * word_bytes_,
                         piece.words * word_bytes_);
    }
  }

 private:
  template <class SourceOf>
  [[nodiscard]] Pattern pattern(SourceOf source_of) const {
    return Pattern::make(lanes_, word_bytes_, source_of);
  }

  // Fills `width` lanes with the pieces of arrays first, first + span, first + 2 * span...
  Value gather(Stretch piece, unsigned first, unsigned width) {
    if (width == std::max(piece.words, group_)) {
      return ops_.program.load(address_of_(first) + piece.first * word_bytes_,
                               piece.words * word_bytes_);
    }
    const unsigned half = width / 2;
    const Value low = gather(piece, first, half);
    const Value high = gather(piece, first + half, half);
    return ops_.permute(low, high, pattern([&](unsigned lane) {
                          return lane >= width ? Pattern::kAny
                                               : int(lane < half ? lane : lanes_ + lane - half);
                        }));
  }

  // Trades each bit of a vector's index, above those of a group, for that bit of the lane's index.
  void exchange_groups(std::vector<Value>& vectors) {
    for (unsigned bit = group_; bit < vectors.size(); bit *= 2) {
      const auto side = [&](unsigned chosen) {
        return pattern([&](unsigned lane) {
          return (lane & ~bit) + chosen + ((lane & bit) != 0 ? lanes_ : 0);
        });
      };
      const Pattern low = side(0);
      const Pattern high = side(bit);
      for (unsigned i = 0; i < vectors.size(); ++i) {
        if ((i & bit) != 0) continue;
        const Value a = vectors[i];
        vectors[i] = ops_.permute(a, vectors[i | bit], low);
        vectors[i | bit] = ops_.permute(a, vectors[i | bit], high);
      }
    }
  }

  // Interleaving the first half of the vectors with the second, log2(group) times, transposes.
  void transpose_groups(std::vector<Value>& vectors) {
    const auto zip = [&](unsigned from) {
      return pattern([&](unsigned lane) {
        return lane / group_ * group_ + from + lane % group_ / 2 + lane % 2 * lanes_;
      });
    };
    const std::array zips{zip(0), zip(group_ / 2)};
    for (unsigned first = 0; first < vectors.size(); first += group_) {
      for (unsigned round = 1; round < group_; round *= 2) {
        std::array<Value, 8> old{};
        std::copy_n(&vectors[first], group_, old.begin());
        for (unsigned i = 0; i < group_; ++i) {
          vectors[first + i] = ops_.permute(old[i / 2], old[i / 2 + group_ / 2], zips[i % 2]);
        }
      }
    }
  }

  VectorOps& ops_;
  const ArrayAddress& address_of_;
  unsigned lanes_;
  unsigned word_bytes_;
  unsigned group_;
};

}  // namespace

std::vector<Value> load_transposed(VectorOps& ops, unsigned words, const ArrayAddress& address_of) {
  Transposer transposer(ops, address_of);
  std::vector<Value> columns(words);
  for (const Stretch piece : transposer.pieces_of(words)) {
    std::copy_n(transposer.load(piece).begin(), piece.words, &columns[piece.first]);
  }
  return columns;
}

void store_transposed(VectorOps& ops, const std::vector<Value>& columns,
                      const ArrayAddress& address_of) {
  Transposer transposer(ops, address_of);
  for (const Stretch piece : transposer.pieces_of(static_cast<unsigned>(columns.size()))) {
    transposer.store(piece, columns);
  }
}

}  // namespace jitsort
