// What the operations with a ColumnRanksJob share.
#pragma once

#include <optional>
#include <vector>

#include "kernels/batch/jobs.hpp"
#include "kernels/model/operation.hpp"
#include "kernels/model/trial.hpp"

namespace jitsort {

// Runs the job's kernel or, on too few columns for its lanes, the operation's stand-in.
inline void run_on_columns(const Operation& operation, const std::byte* data, size_t columns,
                           const ColumnRanksJob& job) {
  const Kernel& kernel = columns >= job.kernel->lanes
                             ? *job.kernel
                             : operation.stand_in(job.item, job.source->direction);
  kernel.entry(const_cast<std::byte*>(data), columns, const_cast<ColumnRanksJob*>(&job));
}

// For the kernels that take columns one by one: so many from `first` on, to rows without gaps, and
// the wanted ranks of such rows to the job's output.
void copy_columns_to_rows(const std::byte* data, size_t first, size_t count,
                          const ColumnRanksJob& job, std::byte* rows);
void copy_ranks_from_rows(const std::byte* rows, size_t first, size_t count,
                          const ColumnRanksJob& job);

class ColumnRanksTrial : public Trial {
 public:
  explicit ColumnRanksTrial(const Problem& its_problem) : Trial(its_problem, true) {}

  void run(const KernelSource& source, const TrialData& data) final;
  bool passes(const KernelSource& source, const TrialData& data, const std::byte* input) final;

 private:
  // Replaces a column by the right result for each rank. Returns its NaNs, if they must be counted.
  virtual std::optional<size_t> solve(std::byte* column, size_t n) const = 0;

  // A row for each rank, a margin, the counts of NaNs and another margin.
  std::vector<std::byte> results_;
};

}  // namespace jitsort
