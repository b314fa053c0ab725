// jitsort for C++17 and later: an inline layer on jitsort.h. SPDX-License-Identifier: MIT
#pragma once

#if __cplusplus < 201703L
static_assert(false, "jitsort.hpp needs C++17: compile with -std=c++17, or include jitsort.h");
#else
#include <jitsort/detail/axis.hpp>
#include <jitsort/detail/batches.hpp>
#include <jitsort/detail/filters.hpp>
#include <jitsort/detail/fixed_signatures.hpp>
#include <jitsort/detail/inspection.hpp>
#include <jitsort/detail/key_table.hpp>
#include <jitsort/detail/merge.hpp>
#include <jitsort/detail/quantiles.hpp>
#include <jitsort/detail/ranges.hpp>
#include <jitsort/detail/records.hpp>
#include <jitsort/detail/select.hpp>
#include <jitsort/detail/select_rows.hpp>
#include <jitsort/detail/sort.hpp>
#include <jitsort/detail/stable.hpp>
#include <jitsort/detail/start_up.hpp>
#include <jitsort/detail/top_k.hpp>
#endif
