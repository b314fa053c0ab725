// Every candidate of select-columns and order-columns, against the reference. They are not forced
// through the public interface, which has room for only so many shapes.
#include <gtest/gtest.h>

#include "kernels/axis/column_ranks.hpp"
#include "kernels/catalog/store.hpp"
#include "tests/support/every_kernel.hpp"
#include "tests/support/guarded_buffer.hpp"
#include "tests/support/reference.hpp"
#include "tuner/trial_finder.hpp"

namespace jitsort::test {
namespace {

class ColumnsOfKeys {
 public:
  ColumnsOfKeys(const Slot& slot, size_t columns, size_t gap)
      : slot_(slot), stride_(columns + gap), matrix_(((n_ - 1) * stride_ + columns) * bytes_) {
    for (size_t column = 0; column < columns; ++column) {
      const Case& keys =
          columns_.emplace_back(int(slot.item), slot.direction == Direction::descending, n_,
                                Keys((n_ + column) % kKeysCount), column);
      for (size_t i = 0; i < n_; ++i)
        std::memcpy(&matrix_[(i * stride_ + column) * bytes_], &keys.input()[i * bytes_], bytes_);
    }
  }

  [[nodiscard]] testing::AssertionResult are_served_by(const Kernel& kernel) const {
    const auto [first, count] = slot_.ranks;
    const size_t row_bytes = columns_.size() * bytes_;
    const GuardedCopy data(matrix_);
    const GuardedCopy out(std::vector<std::byte>(count * row_bytes));
    const GuardedCopy nans(random_bytes(row_bytes));
    const TrialFinder finder(slot_, kernel, nullptr, detect_level());
    const KernelSource source = finder.source();
    run_on_columns(*slot_.operation, data.data(), columns_.size(),
                   {ptrdiff_t(stride_ * bytes_), out.data(), ptrdiff_t(row_bytes), nans.data(),
                    kColumnPrefetchBytes, &kernel, n_, slot_.ranks, slot_.item, &source});
    for (size_t column = 0; column < columns_.size(); ++column) {
      const Case& keys = columns_[column];
      std::vector<std::byte> found(count * bytes_);
      for (size_t i = 0; i < count; ++i)
        std::memcpy(&found[i * bytes_], out.data() + i * row_bytes + column * bytes_, bytes_);
      if (slot_.operation == &OrderColumns::kOperation) {
        const std::vector<size_t> order = keys.stable_order();
        for (size_t i = 0; i < count; ++i) {
          if (number_at(found.data(), i) != order[first + i]) return keys.verdict(false);
        }
      } else if (!keys.has_ranks(found.data(), first, count) ||
                 (counts_nans() && number_at(nans.data(), column) != nans_in(keys))) {
        return keys.verdict(false);
      }
    }
    return testing::AssertionResult(data.as<std::byte>() == matrix_);
  }

 private:
  [[nodiscard]] uint64_t number_at(const std::byte* numbers, size_t i) const {
    uint64_t number = 0;
    std::memcpy(&number, numbers + i * bytes_, bytes_);
    return number;
  }
  [[nodiscard]] bool counts_nans() const {
    return layout_of(slot_.item).kind == KeyKind::floating &&
           slot_.direction == Direction::ascending;
  }
  [[nodiscard]] size_t nans_in(const Case& keys) const {
    const uint64_t infinity = slot_.item == Item::f16    ? 0x7c00
                              : slot_.item == Item::bf16 ? 0x7f80
                              : slot_.item == Item::f32  ? 0x7f80'0000
                                                         : 0x7ff0'0000'0000'0000;
    size_t count = 0;
    for (size_t i = 0; i < n_; ++i)
      count += number_at(keys.input().data(), i) % sign_bit(bytes_) > infinity ? 1 : 0;
    return count;
  }

  Slot slot_;
  size_t n_ = slot_.sizes.min;
  size_t bytes_ = layout_of(slot_.item).bytes;
  size_t stride_;
  std::vector<std::byte> matrix_;
  std::vector<Case> columns_;
};

class ColumnRanks : public testing::TestWithParam<Item> {};

TEST_P(ColumnRanks, EveryCandidateGivesThem) {
  std::mt19937 random(static_cast<unsigned>(GetParam()));
  KernelStore store;
  for (const Operation* operation : {&SelectColumns::kOperation, &OrderColumns::kOperation}) {
    if (!operation->takes(GetParam())) continue;
    for (size_t n = 2; n <= operation->most_items; n += 1 + n / 12 + random() % (1 + n / 6)) {
      const size_t anywhere = random() % n;
      const std::array<Ranks, 4> runs{{{0, n},
                                       {(n - 1) / 2, 2 - n % 2},
                                       {0, 1 + anywhere % 8},
                                       {anywhere, 1 + random() % (n - anywhere)}}};
      const Slot slot{
          {operation, GetParam(), Direction(random() % 2),
           runs[n > kMaxLaneItems && operation == &OrderColumns::kOperation ? 2 : random() % 4]},
          {n, n}};
      const ColumnsOfKeys columns(slot, 32 + random() % 9, random() % 3);
      const std::vector<KernelSpec> specs =
          candidates_for(slot, detect_level(), TuningEffort::thorough);
      store.build(specs);
      for (const KernelSpec& spec : specs)
        ASSERT_TRUE(columns.are_served_by(store.at(spec))) << spec.name();
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, ColumnRanks,
                         testing::Values(Item::u16, Item::i16, Item::f16, Item::bf16, Item::u32,
                                         Item::i32, Item::f32, Item::u64, Item::i64, Item::f64),
                         [](const auto& item) { return std::string(layout_of(item.param).name); });

}  // namespace
}  // namespace jitsort::test
