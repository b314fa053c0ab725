// A wire need not stay in its lane. The scheduler uses the cheapest shuffle that brings two wires
// together, records where that leaves each, and restores their order once, at the end. Every
// comparator of a layer joins w and w ^ distance, and every shuffle used is linear over the bits of
// a position, so the partners of a vector's wires always fill exactly one vector: another, or
// itself.
#include "kernels/sort/bitonic/run_plan.hpp"

#include <algorithm>
#include <bit>

#include "kernels/networks/construct.hpp"
#include "kernels/sort/bitonic/lookahead.hpp"
#include "kernels/sort/bitonic/pair_steps.hpp"
#include "kernels/sort/bitonic/split.hpp"

namespace jitsort {
namespace {

using Wire = uint16_t;
using VectorWires = std::array<Wire, kMaxLanes>;

struct KnownSplit {
  std::array<unsigned, 2> offsets;
  std::array<Pattern, 2> patterns;
};

struct TrackedVector {
  ItemVector vector;
  VectorWires wires{};
  unsigned sibling = 0;  // the vector that it was last compared with
};

class BitonicScheduler {
 public:
  BitonicScheduler(ItemOps& ops, const BitonicPlan& plan, const std::vector<ItemVector>& input,
                   const std::vector<LaneMask>& padded_lanes)
      : ops_(ops),
        steps_(ops, plan.vectors),
        lanes_(plan.lanes),
        lane_bits_(std::countr_zero(lanes_)),
        padded_lanes_(padded_lanes),
        vectors_(plan.vectors),
        position_(plan.vectors * lanes_),
        is_padding_(plan.vectors * lanes_, 0) {
    for (unsigned r = 0; r < plan.vectors; ++r) {
      vectors_[r].vector = r < input.size() ? input[r] : ops.padding();
      label(r, [&](unsigned lane) { return r * lanes_ + lane; });
    }
  }

  void run(const BitonicStage& stage, std::span<const BitonicStage> later) {
    first_wire_ = stage.first_vector * lanes_;
    switch (stage.kind) {
      case BitonicStage::Kind::sort_columns: return sort_columns(stage);
      case BitonicStage::Kind::compare: return compare(stage, later);
      case BitonicStage::Kind::gather_vectors: return gather_vectors(stage);
    }
  }

  [[nodiscard]] ItemVector vector(unsigned r) const { return vectors_[r].vector; }

 private:
  template <class WireIn>
  void label(unsigned r, WireIn wire_in) {
    Wire* const wires = vectors_[r].wires.data();
    uint16_t* const position = position_.data();
    for (unsigned lane = 0, count = lanes_; lane < count; ++lane) {
      wires[lane] = static_cast<Wire>(wire_in(lane));
      position[wires[lane]] = static_cast<uint16_t>(r * count + lane);
    }
  }

  [[nodiscard]] unsigned vector_of(unsigned wire) const { return position_[wire] >> lane_bits_; }
  [[nodiscard]] unsigned lane_of(unsigned wire) const { return position_[wire] & (lanes_ - 1); }
  [[nodiscard]] unsigned partner_of(unsigned wire) const {
    return ((wire - first_wire_) ^ distance_) + first_wire_;
  }

  // Whether `first` holds padding and `second` an item. Padding then moves to the higher wire.
  bool settle_padding(Wire first, Wire second) {
    const bool must_swap = is_padding_[first] > is_padding_[second];
    uint8_t& low = is_padding_[std::min(first, second)];
    uint8_t& high = is_padding_[std::max(first, second)];
    if (low > high) std::swap(low, high);
    return must_swap;
  }

  // Compares two vectors lane by lane; vector a receives the lower wires.
  void exchange(unsigned a, unsigned b) {
    LaneMask must_swap = 0;
    for (unsigned lane = 0; !padded_lanes_.empty() && lane < lanes_; ++lane) {
      if (settle_padding(vectors_[a].wires[lane], vectors_[b].wires[lane])) must_swap |= 1U << lane;
    }
    std::tie(vectors_[a].vector, vectors_[b].vector) =
        ops_.exchange(vectors_[a].vector, vectors_[b].vector, all_lanes(lanes_), must_swap);
    for (unsigned lane = 0; lane < lanes_; ++lane) {
      Wire& low = vectors_[a].wires[lane];
      Wire& high = vectors_[b].wires[lane];
      if (low < high) continue;
      std::swap(position_[low], position_[high]);
      std::swap(low, high);
    }
    vectors_[a].sibling = b;
    vectors_[b].sibling = a;
  }

  // Replaces vectors a and b by two permutations of them both.
  void shuffle(unsigned a, unsigned b, const std::array<Pattern, 2>& patterns) {
    const std::array old_vectors{vectors_[a].vector, vectors_[b].vector};
    std::array<Wire, 2 * kMaxLanes> old_wires;
    std::ranges::copy(vectors_[a].wires, old_wires.begin());
    std::ranges::copy(vectors_[b].wires, old_wires.begin() + lanes_);
    for (unsigned side = 0; side < 2; ++side) {
      const unsigned r = side == 0 ? a : b;
      vectors_[r].vector = ops_.permute(old_vectors[0], old_vectors[1], patterns[side]);
      label(r, [&](unsigned lane) { return old_wires[patterns[side][lane]]; });
    }
  }

  void sort_columns(const BitonicStage& stage) {
    for (unsigned r = 0; r < stage.vectors; ++r) {
      const unsigned vector = stage.first_vector + r;
      label(vector, [&](unsigned lane) { return first_wire_ + lane * stage.vectors + r; });
      for (unsigned lane = 0; !padded_lanes_.empty() && lane < lanes_; ++lane) {
        is_padding_[vectors_[vector].wires[lane]] = padded_lanes_[vector] >> lane & 1;
      }
    }
    for (const Layer& layer : layers_of(make_network(NetworkKind::best, stage.filled_vectors))) {
      steps_.note("layer ", ++layers_, ": sort the columns of vectors ", stage.first_vector, " to ",
                  stage.first_vector + stage.filled_vectors - 1);
      for (const Comparator pair : layer) {
        steps_.begin(stage.first_vector + pair.low, stage.first_vector + pair.high);
        exchange(stage.first_vector + pair.low, stage.first_vector + pair.high);
      }
    }
  }

  // Positions are linear, so each lane's partner is at that lane ^ this.
  [[nodiscard]] unsigned partner_lane_offset(unsigned r) const {
    return lane_of(partner_of(vectors_[r].wires[0]));
  }

  // Only b is shuffled.
  void compare_across(unsigned a, unsigned b) {
    steps_.begin(a, b);
    if (const unsigned offset = partner_lane_offset(a); offset != 0) {
      vectors_[b].vector = ops_.permute(vectors_[b].vector, {},
                                        ops_.pattern([&](unsigned lane) { return lane ^ offset; }));
      label(b, [&](unsigned lane) { return partner_of(vectors_[a].wires[lane]); });
    }
    exchange(a, b);
  }

  // Two vectors that each hold their own partners trade halves, so that no lane idles.
  void compare_inside(unsigned a, unsigned b) {
    const std::array offsets{partner_lane_offset(a), partner_lane_offset(b)};
    auto known = std::ranges::find(splits_, offsets, &KnownSplit::offsets);
    if (known == splits_.end()) {
      std::array<LaneHalves, 2> halves;
      for (unsigned source = 0; source < 2; ++source) {
        for (unsigned lane = 0, count = 0; lane < lanes_; ++lane) {
          if ((lane ^ offsets[source]) < lane) continue;
          halves[source].lanes[0][count] = static_cast<uint8_t>(lane);
          halves[source].lanes[1][count++] = static_cast<uint8_t>(lane ^ offsets[source]);
        }
      }
      known = splits_.insert(known, {offsets, cheapest_split(ops_, halves)});
    }
    steps_.begin(a, b);
    shuffle(a, b, known->patterns);
    exchange(a, b);
  }

  void compare_alone(unsigned r) {
    steps_.begin(r, r);
    LaneMask high = 0;
    LaneMask must_swap = 0;
    const Pattern partners = ops_.pattern([&](unsigned lane) {
      const Wire wire = vectors_[r].wires[lane];
      const auto partner = static_cast<Wire>(partner_of(wire));
      if (wire > partner) {
        high |= 1U << lane;
      } else if (settle_padding(wire, partner)) {
        must_swap |= 1U << lane;
      }
      return lane_of(partner);
    });
    vectors_[r].vector = ops_.exchange_within(vectors_[r].vector, partners, high, must_swap);
  }

  [[nodiscard]] Displacement displacement_of(unsigned distance) const {
    const unsigned first_vector = first_wire_ >> lane_bits_;
    const unsigned partner = first_wire_ + distance;
    return {(vector_of(first_wire_) - first_vector) ^ (vector_of(partner) - first_vector),
            lane_of(first_wire_) ^ lane_of(partner)};
  }

  // Whether one instruction cannot move lanes across the middle of a vector and within its halves.
  bool crossing_is_a_step_of_its_own() {
    const Pattern zip = ops_.pattern([&](unsigned lane) { return lane / 2 + lane % 2 * lanes_; });
    return ops_.ops.permute_cost(zip) >= 2 * VectorOps::kInstructionCost;
  }

  // What should stay lined up, by when it is needed.
  std::vector<Displacement> later_layers(const BitonicStage& stage,
                                         std::span<const BitonicStage> later) {
    std::vector<Displacement> layers;
    for (const BitonicStage& next : later) {
      if (next.first_vector == stage.first_vector && next.vectors == stage.vectors &&
          next.kind == BitonicStage::Kind::compare)
        layers.push_back(displacement_of(next.distance));
    }
    // If the last layer crosses the middle, it should part the wires that are to end either side.
    const unsigned middle = lanes_ / 2;
    if (distance_ < middle && layers.size() + 1 == std::bit_width(distance_) &&
        displacement_of(1).lane >= middle && crossing_is_a_step_of_its_own())
      layers.push_back(displacement_of(distance_ == 1 ? middle / 2 : middle));
    // At the end, the wires in one lane are those a whole number of vectors apart.
    for (unsigned apart = stage.vectors / 2; apart != 0; apart /= 2)
      layers.push_back(displacement_of(apart * lanes_));
    return layers;
  }

  // Of 2, 4, 8... vectors, which all do the same.
  void compare_evenly(const BitonicStage& stage, std::span<const BitonicStage> later) {
    const Displacement now = displacement_of(distance_);
    const VectorHalves halves = now.lane == 0
                                    ? VectorHalves{std::bit_floor(now.vector)}
                                    : choose_halves(stage.vectors, now, later_layers(stage, later));
    unsigned pairing = now.vector;
    for (unsigned earlier = 2 * distance_; pairing == 0 && earlier < stage.vectors * lanes_;
         earlier *= 2) {
      if (const unsigned vector = displacement_of(earlier).vector; halves.is_odd(vector))
        pairing = vector;
    }
    if (pairing == 0) pairing = std::bit_floor(halves.bits);
    for (unsigned r = 0; r < stage.vectors; ++r) {
      if (halves.is_odd(r)) continue;
      const unsigned a = stage.first_vector + r;
      const unsigned b = stage.first_vector + (r ^ pairing);
      now.vector != 0 ? compare_across(a, b) : compare_inside(a, b);
    }
  }

  void compare(const BitonicStage& stage, std::span<const BitonicStage> later) {
    distance_ = stage.distance;
    const unsigned end = stage.first_vector + stage.vectors;
    steps_.note("layer ", ++layers_, ": wire w with w ^ ", distance_, ", counting from wire ",
                first_wire_);
    if (stage.vectors > 1 && std::has_single_bit(stage.vectors))
      return compare_evenly(stage, later);
    uint64_t done = 0;
    unsigned single = end;  // a vector that waits for another to pair with
    for (unsigned r = stage.first_vector; r < end; ++r) {
      const unsigned partner = partner_of(vectors_[r].wires[0]);
      if ((done >> r & 1) != 0 || partner >= end * lanes_) continue;
      if (const unsigned other = vector_of(partner); other != r) {
        compare_across(r, other);
        done |= uint64_t{1} << other;
      } else if (const unsigned sibling = vectors_[r].sibling;
                 sibling > r && sibling < end && vectors_[sibling].sibling == r) {
        // The sibling differs in the bit just compared, which is the one needed again last.
        compare_inside(r, sibling);
        done |= uint64_t{1} << sibling;
      } else if (single != end) {
        compare_inside(single, r);
        single = end;
      } else {
        single = r;
      }
    }
    if (single != end) compare_alone(single);
  }

  // The vectors in which vector r's wires end, as a bit set.
  [[nodiscard]] uint64_t destinations_of(unsigned r) const {
    uint64_t set = 0;
    for (unsigned lane = 0; lane < lanes_; ++lane) {
      set |= uint64_t{1} << (vectors_[r].wires[lane] >> lane_bits_);
    }
    return set;
  }

  // Vectors with the same destinations halve that set between them until each is left with two.
  bool narrow_destinations(const BitonicStage& stage) {
    const unsigned end = stage.first_vector + stage.vectors;
    std::vector<uint64_t> sets(end);
    for (unsigned r = stage.first_vector; r < end; ++r) sets[r] = destinations_of(r);
    bool narrowed = false;
    std::array<LaneHalves, 2> last_halves;
    std::array<Pattern, 2> patterns;
    for (unsigned a = stage.first_vector; a < end; ++a) {
      const int count = std::popcount(sets[a]);
      if (count <= 2) continue;
      // The lowest bit of a wire goes into the lanes first.
      unsigned b = a;
      for (unsigned bit = 1; b == a; bit *= 2) b = vector_of(vectors_[a].wires[0] ^ bit);
      uint64_t upper = sets[a];
      for (int i = 0; i < count / 2; ++i) upper &= upper - 1;
      std::array<LaneHalves, 2> halves;
      for (unsigned source = 0; source < 2; ++source) {
        std::array<unsigned, 2> filled{};
        for (unsigned lane = 0; lane < lanes_; ++lane) {
          const auto side =
              upper >> (vectors_.at(source == 0 ? a : b).wires[lane] >> lane_bits_) & 1;
          halves[source].lanes[side].at(filled[side]++) = static_cast<uint8_t>(lane);
        }
      }
      if (halves != last_halves) patterns = cheapest_split(ops_, last_halves = halves);
      steps_.begin(a, b);
      shuffle(a, b, patterns);
      sets[b] = 0;
      narrowed = true;
    }
    return narrowed;
  }

  void gather_vectors(const BitonicStage& stage) {
    steps_.note("bring the wires of vectors ", stage.first_vector, " to ",
                stage.first_vector + stage.vectors - 1, " into order");
    while (narrow_destinations(stage)) {
    }
    steps_.settle();
    std::vector<ItemVector> gathered;
    for (unsigned first = first_wire_; first < first_wire_ + stage.vectors * lanes_;
         first += lanes_) {
      const unsigned a = vector_of(first);
      unsigned b = a;
      const Pattern in_order = ops_.pattern([&](unsigned lane) {
        if (vector_of(first + lane) == a) return lane_of(first + lane);
        b = vector_of(first + lane);
        return lanes_ + lane_of(first + lane);
      });
      gathered.push_back(ops_.permute(vectors_[a].vector, vectors_[b].vector, in_order));
    }
    for (unsigned r = stage.first_vector; r < stage.first_vector + stage.vectors; ++r) {
      vectors_[r].vector = gathered[r - stage.first_vector];
      vectors_[r].sibling = r;
      label(r, [&](unsigned lane) { return r * lanes_ + lane; });
    }
  }

  ItemOps& ops_;
  PairSteps steps_;
  const unsigned lanes_;
  const int lane_bits_;
  const std::vector<LaneMask>& padded_lanes_;
  std::vector<TrackedVector> vectors_;
  std::vector<uint16_t> position_;  // of each wire: vector * lanes + lane
  std::vector<uint8_t> is_padding_;
  unsigned first_wire_ = 0;
  unsigned distance_ = 0;
  unsigned layers_ = 0;
  std::vector<KnownSplit> splits_;
};

}  // namespace

std::vector<ItemVector> run_bitonic_plan(ItemOps& ops, const BitonicPlan& plan,
                                         std::vector<ItemVector> input,
                                         const std::vector<LaneMask>& padded_lanes) {
  BitonicScheduler scheduler(ops, plan, input, padded_lanes);
  for (size_t i = 0; i < plan.stages.size(); ++i)
    scheduler.run(plan.stages[i], std::span(plan.stages).subspan(i + 1));
  for (unsigned r = 0; r < input.size(); ++r) input[r] = scheduler.vector(r);
  return input;
}

}  // namespace jitsort
