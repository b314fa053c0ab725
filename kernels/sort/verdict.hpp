// Judges the results of a trial.
#pragma once

#include "kernels/model/trial.hpp"

namespace jitsort {

// Whether a trial's arrays lie back to back, or are the columns of a matrix of n rows.
enum class Arrangement { rows, columns };

// Whether each array is in order, and has the items that it has in `input`.
bool are_sorted_copies(const Problem& problem, const TrialData& data, const std::byte* input,
                       Arrangement arrangement);

}  // namespace jitsort
