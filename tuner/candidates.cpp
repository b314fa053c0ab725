#include "tuner/candidates.hpp"

#include <algorithm>
#include <bit>

#include "kernels/drivers/rss.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families.hpp"
#include "kernels/networks/bitonic.hpp"
#include "kernels/schedule/classifier.hpp"

namespace jitsort {
namespace {

// Proposes freely; the families' own rules weed out what does not exist.
class CandidateList {
 public:
  CandidateList(const KernelSpec& estimate, SizeRange slot, Isa level, bool thorough)
      : list{estimate},
        problem_{estimate.item, estimate.direction, slot},
        level_(level),
        thorough_(thorough) {}

  void add_scalar_networks() {
    for_each_scalar_network([&](NetworkKind network, Swap swap) {
      KernelSpec spec = of(Family::network, isa_of(swap));
      spec.network = network;
      spec.swap = swap;
      // A quick tuning varies the network and the swap in turn.
      const bool is_usual_swap =
          level_ == Isa::portable ? swap == Swap::tcop : swap == Swap::cm4 || swap == Swap::cm4s;
      const bool is_own_level = is_generated(swap) == (level_ != Isa::portable);
      if (thorough_ || is_usual_swap || (network == NetworkKind::best && is_own_level)) add(spec);
    });
  }

  void add_vector_kernels(Isa isa) {
    const unsigned widest = widest_bits(isa);
    for (unsigned bits = widest; bits >= 128; bits /= 2) {
      const auto with_vectors = [&](Family family, size_t rows = 0) {
        KernelSpec spec = of(family, isa);
        spec.vector_bits = static_cast<uint16_t>(bits);
        spec.rows = static_cast<uint16_t>(rows);
        return spec;
      };
      add(with_vectors(Family::one_vector));
      add(with_vectors(Family::two_vectors));
      if (problem_.sizes.max == kUnbounded) return;

      // Narrow vectors pay only while the items fit a few of them.
      const size_t filled = (problem_.sizes.max - 1) / with_vectors(Family::bitonic).lanes() + 1;
      const size_t most_rows = bits == widest
                                   ? std::max(most_useful_rows(problem_.item), thorough_ ? 16U : 0U)
                               : thorough_ ? 8
                                           : 4;
      for (const unsigned rows : kUsefulRowCounts) {
        if (rows < filled || rows > std::min(most_rows, std::bit_ceil(filled))) continue;
        if (!thorough_ && 3 * rows > 4 * filled) continue;
        if (problem_.sizes.is_exact()) add(with_vectors(Family::bitonic, rows));
        KernelSpec shared = shared_bitonic_kernel(problem_, isa, bits, rows);
        add(shared);
        shared.family = Family::float_bitonic;
        if (thorough_ || rows <= 16 || isa != Isa::avx512) add(shared);
      }
      if (bits != widest || problem_.sizes.is_exact()) continue;
      // Merging through memory starts to pay only where the registers run out.
      const bool outgrows_registers = filled > most_rows && !has_payload(problem_.item);
      for (const unsigned rows : {8U, 16U, 32U}) {
        if (thorough_ || (outgrows_registers && rows == register_rows(problem_.item, isa)))
          add(with_vectors(Family::blocks, rows));
      }
      if (thorough_ || 2 * filled > most_rows) add(with_vectors(Family::tagged));
    }
  }

  // The full product has 925 members, so this varies the classifier and the base case in turn.
  void add_sample_sorts() {
    const Isa scalar = without_vectors(level_);
    const KernelSpec usual =
        estimate_any_size_kernel(problem_.item, problem_.direction, problem_.sizes, scalar);
    for (uint16_t oversampling = 1; oversampling <= kMaxOversampling; ++oversampling) {
      for (uint16_t block = 1; block <= kMaxBlock; ++block) {
        if (!thorough_ && oversampling != usual.oversampling && block != usual.block) continue;
        KernelSpec spec = usual;
        spec.oversampling = oversampling;
        spec.block = block;
        add(spec);
        spec = of(Family::vector_rss, level_);
        spec.oversampling = oversampling;
        spec.block = block;
        if (problem_.sizes.max > kMaxListedWires) add(spec);
      }
    }
    if (!thorough_) return;
    KernelSpec inserting = of(Family::insertion_rss, scalar);
    inserting.oversampling = usual.oversampling;
    inserting.block = usual.block;
    add(inserting);
    for_each_scalar_network([&](NetworkKind network, Swap swap) {
      KernelSpec spec = usual;
      spec.network = network;
      spec.swap = swap;
      add(spec);
    });
  }

  // A quick tuning varies one parameter of the estimate at a time.
  void add_quicksorts() {
    const KernelSpec usual = list.front();
    for (const int shift : {-1, 0, 1, -2}) {
      for (const uint16_t unroll : {8, 4}) {
        for (const uint16_t to_memory : {0, 1}) {
          KernelSpec spec = usual;
          spec.base_limit = static_cast<uint16_t>(usual.base_limit * 4 >> (2 - shift));
          spec.rows = unroll;
          spec.to_memory = to_memory;
          if (thorough_ || std::abs(shift) + (unroll != usual.rows ? 1 : 0) + to_memory == 1)
            add(spec);
        }
      }
    }
  }

  void add_introsorts() {
    for (size_t limit = 128; limit < problem_.sizes.max && limit <= 8192; limit *= 2) {
      KernelSpec spec = of(Family::introsort, level_);
      spec.base_limit = static_cast<uint16_t>(limit);
      if (thorough_ || !has_vectors(level_)) add(spec);
    }
  }

  std::vector<KernelSpec> list;

 private:
  [[nodiscard]] KernelSpec of(Family family, Isa isa) const {
    KernelSpec spec = problem_;
    spec.family = family;
    spec.isa = isa;
    return spec;
  }

  template <class Visit>
  static void for_each_scalar_network(Visit visit) {
    for (const NetworkKind network : kScalarNetworks) {
      for (size_t swap = 0; swap < kSwapNames.size(); ++swap) visit(network, Swap(swap));
    }
  }

  void add(const KernelSpec& spec) {
    if (includes(level_, spec.isa) && refusal(spec) == nullptr &&
        std::ranges::find(list, spec) == list.end()) {
      list.push_back(spec);
    }
  }

  KernelSpec problem_;
  Isa level_;
  bool thorough_;
};

// Lanes from the widest vectors down, then one array at a time.
std::vector<KernelSpec> batch_candidates(Problem problem, SizeRange slot, Isa level,
                                         TuningEffort effort) {
  const bool is_rows = problem.operation == Operation::rows;
  std::vector<KernelSpec> list;
  for (Isa isa = level; has_vectors(isa); isa = traits_of(isa).below) {
    const unsigned widest = widest_bits(isa);
    for (unsigned bits = widest; bits >= 128; bits /= 2) {
      if (effort != TuningEffort::thorough &&
          (isa != level || bits < (slot.max <= 16 ? widest / 2 : widest)))
        continue;
      list.push_back({.item = problem.item,
                      .direction = problem.direction,
                      .sizes = slot,
                      .isa = isa,
                      .family = is_rows ? Family::row_lanes : Family::column_lanes,
                      .vector_bits = static_cast<uint16_t>(bits)});
    }
  }
  list.push_back({problem.item, problem.direction, slot, Isa::portable,
                  is_rows ? Family::row_by_row : Family::column_by_column});
  if (effort == TuningEffort::estimate) list.resize(1);
  return list;
}

std::vector<KernelSpec> argsort_candidates(Problem problem, SizeRange slot, Isa level,
                                           TuningEffort effort) {
  std::vector list{estimate_argsort_kernel(problem.item, problem.direction, slot, level)};
  if (effort == TuningEffort::estimate) return list;
  const auto add = [&](const KernelSpec& spec) {
    if (refusal(spec) == nullptr && spec != list.front()) list.push_back(spec);
  };
  const bool thorough = effort == TuningEffort::thorough;
  KernelSpec spec{problem.item, problem.direction, slot, level, Family::tags};
  // Tags need several passes, whose set-up alone outlasts the ranking of a few keys.
  if (thorough || slot.min > 8) add(spec);
  spec.family = Family::rank;
  for (spec.vector_bits = 128; spec.vector_bits <= 512; spec.vector_bits *= 2) {
    if (thorough || slot.min <= 4 * size_t{spec.lanes()} || spec.vector_bits == widest_bits(level))
      add(spec);
  }
  return list;
}

}  // namespace

std::vector<KernelSpec> candidates_for(Problem problem, SizeRange slot, Isa level,
                                       TuningEffort effort) {
  if (problem.operation == Operation::argsort)
    return argsort_candidates(problem, slot, level, effort);
  if (shares_lanes(problem.operation)) return batch_candidates(problem, slot, level, effort);
  const auto [item, direction, operation] = problem;
  const bool thorough = effort == TuningEffort::thorough;
  CandidateList candidates(estimate_kernel(item, direction, slot, level), slot, level, thorough);
  if (effort == TuningEffort::estimate) return candidates.list;

  candidates.add_scalar_networks();
  for (Isa isa = level; has_vectors(isa); isa = traits_of(isa).below) {
    if (isa == level || thorough) candidates.add_vector_kernels(isa);
  }
  // Narrow vectors of wide items leave Register Sample Sort a chance; others do not.
  const bool rss_may_win = thorough || traits_of(level).vector_bytes / word_bytes(item) <= 2;
  if (rss_may_win && slot.min > kMaxScalarWires) candidates.add_sample_sorts();
  if (slot.max == kUnbounded || (rss_may_win && slot.min > kMaxRssItems)) {
    candidates.add_introsorts();
  }
  if (slot.max == kUnbounded && has_vectors(level)) candidates.add_quicksorts();
  return candidates.list;
}

}  // namespace jitsort
