#include "kernels/stable/rank/ranking.hpp"

#include <algorithm>

#include "kernels/codegen/item_ops.hpp"
#include "kernels/codegen/loops.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/sort/shortcuts/order_scan.hpp"

namespace jitsort {
namespace {

enum : Reg { kScratch = kFirstFreeReg, kOrder, kRank, kIndex };

// `word` in the lanes below `split`, and `rest` in the others. All splits share one table.
Value step_function(VectorProgram& program, int split, uint64_t word, uint64_t rest) {
  const int lanes = static_cast<int>(program.lanes());
  if (split <= 0 || split >= lanes) return program.broadcast(split <= 0 ? rest : word);
  const Value table = program.constant_of(2 * lanes, program.lane_bytes,
                                          [&](int i) { return i < lanes ? word : rest; });
  return program.load(program.address_of(table) + (lanes - split) * program.lane_bytes,
                      program.vector_bytes);
}

// Calls write(index_bytes) for each width, under a test of the job's.
template <class Write>
void for_index_width(VectorProgram& program, Write write) {
  const int64_t narrow = program.scalar.new_label();
  const int64_t done = program.scalar.new_label();
  load_field(program, kOrder, offsetof(ArgsortJob, order));
  load_field(program, kRank, offsetof(ArgsortJob, is_wide));
  program.step({.op = Op::compare, .a = kRank});
  program.step({.op = Op::jump_unless, .condition = Condition::not_equal, .value = narrow});
  write(uint8_t{8});
  program.step({.op = Op::jump, .value = done});
  program.step({.op = Op::label, .value = narrow});
  write(uint8_t{4});
  program.step({.op = Op::label, .value = done});
}

// n fills a vector of either width.
void write_identity(VectorProgram& program, unsigned n) {
  for_index_width(program, [&](uint8_t index_bytes) {
    program.note("the keys are in order: write ", 8 * index_bytes, "-bit indices as they come");
    const unsigned count = program.vector_bytes / index_bytes;
    for (unsigned next = 0; next < n; next += count) {
      const unsigned first = std::min(next, n - count);
      program.store(program.constant_of(count, index_bytes, [&](unsigned i) { return first + i; }),
                    Address{kOrder} + first * index_bytes, program.vector_bytes);
    }
  });
}

// An item starts at its index. It moves up for each later key that sorts before it, and down for
// each earlier key that sorts after it, so equal keys keep their order.
void rank_keys(ItemOps& item_ops, unsigned n) {
  VectorProgram& program = item_ops.program;
  VectorOps& ops = item_ops.ops;
  const int lanes = static_cast<int>(item_ops.lanes());
  const int bytes = static_cast<int>(program.lane_bytes);
  const unsigned vector_count = (n - 1) / lanes + 1;
  const auto start_of = [&](unsigned vector) {
    return static_cast<int>(std::min(vector * lanes, n - lanes));
  };
  // Enough sums at once that none waits for the one before.
  const unsigned sums_per_vector = std::max(1U, std::min(4 / vector_count, n / 4));

  program.note("load, and lay the encoded keys out for broadcasting");
  load_field(program, kScratch, offsetof(ArgsortJob, scratch));
  std::vector<Value> keys;
  std::vector<std::vector<Value>> sums;
  for (unsigned vector = 0; vector < vector_count; ++vector) {
    keys.push_back(item_ops.load_stable_keys(item_ops.item_at(start_of(vector))));
    sums.emplace_back(sums_per_vector, program.broadcast(0))[0] =
        program.constant_of(lanes, bytes, [&](unsigned lane) { return start_of(vector) + lane; });
  }
  for (unsigned vector = 0; vector < vector_count; ++vector)
    program.store(keys[vector], Address{kScratch} + start_of(vector) * bytes, program.vector_bytes);

  for (int other = 0; other < static_cast<int>(n); ++other) {
    program.note("compare key ", other, " with all");
    const Value pivot = ops.permute(program.load(Address{kScratch} + other * bytes, bytes),
                                    kNoValue, item_ops.pattern([](unsigned) { return 0; }));
    for (unsigned vector = 0; vector < vector_count; ++vector) {
      Value& sum = sums[vector][other % sums_per_vector];
      const int lane = other - start_of(vector);
      if (lane > 0)
        sum = ops.add_where(item_ops.sorts_after(keys[vector], pivot), sum,
                            step_function(program, lane, 1, 0));
      if (lane + 1 < lanes)
        sum = ops.add_where(item_ops.sorts_after(pivot, keys[vector]), sum,
                            step_function(program, lane + 1, 0, ~uint64_t{0}));
    }
  }

  program.note("store the ranks");
  for (unsigned vector = 0; vector < vector_count; ++vector) {
    Value ranks = sums[vector][0];
    for (unsigned i = 1; i < sums_per_vector; ++i) ranks = ops.add(ranks, sums[vector][i]);
    program.store(ranks, Address{kScratch} + vector * program.vector_bytes, program.vector_bytes);
  }
  const auto rank_at = [&](unsigned i) {
    return int64_t{i / lanes * lanes + i - start_of(i / lanes)} * bytes;
  };
  for_index_width(program, [&](uint8_t index_bytes) {
    program.note("write each ", 8 * index_bytes, "-bit index at its rank");
    for (unsigned i = 0; i < n; ++i) {
      program.step({Op::load, kRank, kScratch, kNoReg, 4, {}, rank_at(i)});
      set_address(program, kCountReg, kOrder, kRank, index_bytes);
      program.step({.op = Op::constant, .dst = kIndex, .value = i});
      program.step({Op::store, kIndex, kCountReg, kNoReg, index_bytes});
    }
  });
}

void schedule_ranking(ItemOps& item_ops, unsigned n) {
  // The work grows with the square of n, so from here a look for order costs little beside it.
  constexpr unsigned kMostWithoutLooking = 16;
  if (n <= kMostWithoutLooking) return rank_keys(item_ops, n);
  schedule_unless_sorted(
      item_ops, [&] { rank_keys(item_ops, n); }, [&] { write_identity(item_ops.program, n); });
}

const char* refuse_ranking(const KernelSpec& spec) {
  constexpr unsigned kMaxRankedItems = 32;
  if (!spec.sizes.is_exact() || spec.sizes.min < spec.lanes() || spec.sizes.min > kMaxRankedItems) {
    return "this family takes one size, from a vector's worth to 32";
  }
  return refuse_unless_plain_words(spec);
}

void propose_rankings(Candidates& candidates) {
  const unsigned widest = widest_bits(candidates.level);
  for (unsigned bits = kNarrowestBits; bits <= widest; bits *= 2) {
    const KernelSpec spec = spec_of(candidates.slot, candidates.level, bits, Ranking{});
    if (candidates.is_thorough || is_few_to_rank(spec) || bits == widest) candidates.add(spec);
  }
}

}  // namespace

constinit const Family Ranking::kFamily{
    .name = "rank",
    .summary = "compares every key with every other, and counts those that precede it",
    .has_vectors = true,
    .refusal = refuse_ranking,
    .propose = propose_rankings,
    .generate =
        [](const KernelSpec& spec, bool with_listing) {
          return generate_canonical_code(spec, with_listing, [&](ItemOps& item_ops) {
            schedule_ranking(item_ops, spec.sizes.min);
          });
        },
};

}  // namespace jitsort
