// std::sort for each item type, behind plain functions.
#pragma once

#include <jitsort/jitsort.hpp>
#include <random>
#include <string_view>

namespace jitsort::cli {

struct Rival {
  size_t item_bytes;
  size_t key_bytes;
  void (*draw)(void* items, size_t count, std::mt19937_64& random);
  void (*sort)(void* items, size_t n, Order order);

  // The same keys in the same places, and the same items overall.
  [[nodiscard]] bool agree(std::string_view ours, std::string_view theirs) const;
};

const Rival& rival_for(Type type);

}  // namespace jitsort::cli
