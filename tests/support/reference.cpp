#include "tests/support/reference.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>

#include "tests/support/guarded_buffer.hpp"

namespace jitsort::test {
namespace {

template <class Key>
Key from_bits(uint64_t bits) {
  Key key;
  std::memcpy(&key, &bits, sizeof key);
  return key;
}

template <class Key>
uint64_t to_bits(Key key) {
  uint64_t bits = 0;
  std::memcpy(&bits, &key, sizeof key);
  return bits;
}

// The order of docs/api.md.
template <class Key>
bool precedes(uint64_t a_bits, uint64_t b_bits, bool descending) {
  if constexpr (std::is_floating_point_v<Key>) {
    const bool a_is_nan = std::isnan(from_bits<Key>(a_bits));
    if (a_is_nan != std::isnan(from_bits<Key>(b_bits))) return !a_is_nan;
  }
  if (descending) std::swap(a_bits, b_bits);
  const Key a = from_bits<Key>(a_bits);
  const Key b = from_bits<Key>(b_bits);
  if constexpr (std::is_floating_point_v<Key>) {
    if (std::isnan(a)) {
      if (std::signbit(a) != std::signbit(b)) return std::signbit(b);
      return std::signbit(a) ? a_bits > b_bits : a_bits < b_bits;
    }
    if (a == b) return std::signbit(a) && !std::signbit(b);
  }
  return a < b;
}

template <class Key>
std::vector<uint64_t> extremes() {
  using Limits = std::numeric_limits<Key>;
  const uint64_t sign = uint64_t{1} << (8 * sizeof(Key) - 1);
  std::vector<uint64_t> keys{0, 1, sign, sign + 1, sign - 1, sign + (sign - 1), sign + (sign - 2)};
  if constexpr (std::is_floating_point_v<Key>) {
    const uint64_t infinity = to_bits(Limits::infinity());
    for (const uint64_t bits : {infinity, infinity + 1, to_bits(Limits::quiet_NaN()),
                                to_bits(Limits::max()), to_bits(Limits::min()), to_bits(Key{1})}) {
      keys.insert(keys.end(), {bits, bits | sign});
    }
  }
  return keys;
}

struct TypeFacts {
  size_t key_bytes;
  size_t bytes;
  bool (*precedes)(uint64_t, uint64_t, bool);
  std::vector<uint64_t> (*extremes)();
};

template <class Key>
constexpr TypeFacts facts(size_t bytes = sizeof(Key)) {
  return {sizeof(Key), bytes, precedes<Key>, extremes<Key>};
}

constexpr std::array<TypeFacts, kTypeCount> kTypes{
    facts<uint16_t>(),  facts<int16_t>(),  facts<uint32_t>(),   facts<int32_t>(),
    facts<uint64_t>(),  facts<int64_t>(),  facts<float>(),      facts<double>(),
    facts<uint32_t>(8), facts<int32_t>(8), facts<float>(8),     facts<uint64_t>(16),
    facts<int64_t>(16), facts<double>(16), facts<uint32_t>(16), facts<int32_t>(16),
    facts<float>(16)};

template <class Less>
std::vector<uint64_t> make_keys(const TypeFacts& type, size_t n, Keys kind, Less less,
                                std::mt19937_64& random) {
  const auto any = [&] { return random() >> (64 - 8 * type.key_bytes); };
  std::vector<uint64_t> special = type.extremes();
  std::sort(special.begin(), special.end(), less);
  std::vector<uint64_t> few(2 + random() % 13);
  std::generate(few.begin(), few.end(), any);
  const uint64_t top_bit = uint64_t{1} << (8 * type.key_bytes - 1);
  std::vector<uint64_t> keys(n);
  for (uint64_t& key : keys) {
    switch (kind) {
      case Keys::extremes: key = special[random() % special.size()]; break;
      // Clearing a high exponent bit and setting the next makes any float a normal one.
      case Keys::one_extreme: key = (any() & ~(top_bit >> 1)) | top_bit >> 2; break;
      case Keys::few_distinct: key = few[random() % few.size()]; break;
      case Keys::mostly_one: key = random() % 16 == 0 ? any() : few[0]; break;
      case Keys::all_last: key = random() % 64 == 0 ? any() : special.back(); break;
      case Keys::shared_top_bits:
      case Keys::outliers: key = few[0] ^ (random() & 0x3ff); break;
      default: key = any();
    }
  }
  if (n == 0) return keys;
  if (kind == Keys::one_last || kind == Keys::outliers) keys[random() % n] = special.back();
  if (kind == Keys::few_distinct && random() % 2 == 0) keys[n - 1 - random() % n % 40] = any();
  if (kind == Keys::one_extreme) keys[random() % n] = special[random() % special.size()];
  if (kind == Keys::outliers) keys[random() % n] = special.front();
  if (kind >= Keys::sorted) std::sort(keys.begin(), keys.end(), less);
  if (kind == Keys::reversed) std::reverse(keys.begin(), keys.end());
  if (kind == Keys::organ_pipe) std::reverse(keys.begin() + ptrdiff_t(n / 2), keys.end());
  if (kind == Keys::nearly_sorted) std::swap(keys[random() % n], keys[random() % n]);
  return keys;
}

// Counts down from all ones, so that a value can tie with padding too.
uint32_t tag_of(size_t index) { return static_cast<uint32_t>(~index); }

testing::AssertionResult at_both_page_edges(
    const std::vector<std::byte>& input,
    const std::function<testing::AssertionResult(std::byte*)>& check) {
  thread_local GuardedBuffer buffer;
  buffer.reserve(input.size());
  for (std::byte* const data : {buffer.begin(), buffer.end() - input.size()}) {
    std::copy(input.begin(), input.end(), data);
    if (testing::AssertionResult result = check(data); !result) return result;
  }
  return testing::AssertionSuccess();
}

}  // namespace

Case::Case(jitsort_type type, bool descending, size_t n, Keys keys, uint64_t seed)
    : type_(type),
      n_(n),
      description_("type " + std::to_string(type) + (descending ? " desc" : " asc") + ", n " +
                   std::to_string(n) + ", keys " + std::to_string(int(keys)) + ", seed " +
                   std::to_string(seed)) {
  const TypeFacts& facts = kTypes.at(type);
  std::mt19937_64 random(seed * 1000003 + n * kKeysCount + static_cast<size_t>(keys));
  const auto less = [&](uint64_t a, uint64_t b) { return facts.precedes(a, b, descending); };
  sorted_keys_ = make_keys(facts, n, keys, less, random);
  input_.resize(n * facts.bytes);
  for (size_t i = 0; i < n; ++i) {
    std::byte* const item = &input_[i * facts.bytes];
    // Gaps are all zeros or all ones, the values that an encoded word's extremes have.
    const std::array<uint64_t, 2> filler{-(random() % 2), random()};
    const uint32_t tag = tag_of(i);
    std::memcpy(item, filler.data(), facts.bytes);
    if (facts.bytes > facts.key_bytes) std::memcpy(item + facts.bytes - 4, &tag, 4);
    std::memcpy(item, &sorted_keys_[i], facts.key_bytes);
  }
  std::sort(sorted_keys_.begin(), sorted_keys_.end(), less);
}

testing::AssertionResult Case::is_answer(const void* output) const {
  const TypeFacts& facts = kTypes.at(type_);
  const bool is_pair = facts.bytes > facts.key_bytes;
  std::vector<bool> seen(is_pair ? n_ : 0);
  for (size_t i = 0; i < n_; ++i) {
    const std::byte* const item = static_cast<const std::byte*>(output) + i * facts.bytes;
    if (std::memcmp(item, &sorted_keys_[i], facts.key_bytes) != 0) {
      return testing::AssertionFailure() << "wrong key at " << i << " (" << description_ << ')';
    }
    if (!is_pair) continue;
    uint32_t tag = 0;
    std::memcpy(&tag, item + facts.bytes - 4, 4);
    const size_t origin = tag_of(tag);
    if (origin >= n_ || seen[origin] ||
        std::memcmp(item, &input_[origin * facts.bytes], facts.bytes) != 0) {
      return testing::AssertionFailure() << "wrong value at " << i << " (" << description_ << ')';
    }
    seen[origin] = true;
  }
  return testing::AssertionSuccess();
}

testing::AssertionResult Case::is_sorted_by(const Sorter& sorter) const {
  return at_both_page_edges(input_, [&](std::byte* data) {
    sorter(data, n_);
    return is_answer(data);
  });
}

size_t item_bytes(jitsort_type type) { return kTypes.at(type).bytes; }

Arrangement::Arrangement(jitsort_type type, bool descending, size_t items)
    : type_(type), descending_(descending), input_(items * item_bytes(type)) {
  std::minstd_rand random(items);
  for (std::byte& byte : input_) byte = static_cast<std::byte>(random());
}

void Arrangement::add(size_t first, size_t n, size_t step, Keys keys, uint64_t seed) {
  const size_t bytes = item_bytes(type_);
  arrays_.push_back({Case(type_, descending_, n, keys, seed), first, step});
  for (size_t i = 0; i < n; ++i) {
    std::memcpy(&input_.at((first + i * step) * bytes), &arrays_.back().input.input()[i * bytes],
                bytes);
  }
}

testing::AssertionResult Arrangement::is_sorted_by(const std::function<void(void*)>& sorter) const {
  const size_t bytes = item_bytes(type_);
  return at_both_page_edges(input_, [&](std::byte* data) {
    sorter(data);
    std::vector<std::byte> output;
    for (const Array& array : arrays_) {
      output.resize(array.input.input().size());
      for (size_t i = 0; i < output.size() / bytes; ++i) {
        const size_t at = (array.first + i * array.step) * bytes;
        std::memcpy(&output[i * bytes], data + at, bytes);
        std::memcpy(data + at, &input_[at], bytes);
      }
      if (testing::AssertionResult result = array.input.is_answer(output.data()); !result) {
        return result << " in the array at " << array.first;
      }
    }
    return std::equal(input_.begin(), input_.end(), data)
               ? testing::AssertionSuccess()
               : testing::AssertionFailure() << "an item outside the arrays changed";
  });
}

}  // namespace jitsort::test
