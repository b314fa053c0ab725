// jitsort for C++20: a thin, inline layer on jitsort.h. SPDX-License-Identifier: MIT
#pragma once

#include <jitsort/detail/batches.hpp>
#include <jitsort/detail/inspection.hpp>
#include <jitsort/detail/records.hpp>
#include <jitsort/detail/select.hpp>
#include <jitsort/detail/sort.hpp>
#include <jitsort/detail/stable.hpp>
#include <jitsort/detail/start_up.hpp>
