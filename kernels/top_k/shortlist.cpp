#include "kernels/top_k/shortlist.hpp"

namespace jitsort {
namespace {

constexpr KeyLayout kIndexLayout{layout_of(Item::u64), Direction::ascending, 8, false};

// Calls visit(items), with a pointer to arrays of that many bytes.
template <class Visit>
void visit_items(std::byte* items, size_t item_bytes, Visit visit) {
  switch (item_bytes) {
    case 1: return visit(items);
    case 2: return visit(reinterpret_cast<std::array<std::byte, 2>*>(items));
    case 4: return visit(reinterpret_cast<std::array<std::byte, 4>*>(items));
    case 8: return visit(reinterpret_cast<std::array<std::byte, 8>*>(items));
    default: return visit(reinterpret_cast<std::array<std::byte, 16>*>(items));
  }
}

// std::swap would take an array byte by byte.
template <class Bytes>
void swap_whole(Bytes& a, Bytes& b) {
  const Bytes held = a;
  a = Bytes(b);
  b = held;
}

}  // namespace

void reverse_items(std::byte* items, size_t n, size_t item_bytes) {
  visit_items(items, item_bytes, [n](auto* first) {
    for (size_t i = 0; i < n / 2; ++i) swap_whole(first[i], first[n - 1 - i]);
  });
}

Shortlist::Shortlist(const TopKRequest& request, size_t batch, const KernelFinder& finder,
                     ScratchCutter& scratch, std::byte* in_place)
    : layout_{request.type, request.direction, request.type.bytes, false},
      source_{finder, request.type.served_by, request.direction},
      k_(request.k),
      batch_(batch),
      is_mirrored_(request.is_mirrored),
      reads_backwards_(request.reads_backwards()),
      is_in_place_(in_place != nullptr),
      items_(in_place) {
  if (is_in_place_) return;
  const size_t room = 2 * k_ + batch;
  items_ = scratch.cut(room * layout_.stride);
  if (!request.has_indices) return;
  layout_.is_direct = has_argsort_kernels(request.type.id);
  indices_ = scratch.cut<uint64_t>(room);
  order_ = scratch.cut<uint64_t>(room);
  spare_ = scratch.cut(std::max({Orderer::bytes_to_argsort(layout_, room, true),
                                 Orderer::bytes_to_argsort(kIndexLayout, room, true),
                                 room * std::max<size_t>(layout_.stride, 8)}));
}

// The list never reaches past the latest position, so no item that is still to be read moves.
template <class Position>
void Shortlist::swap_to_end(std::byte* origin, const Position* positions, size_t n) const {
  visit_items(origin, layout_.stride, [&]<class Bytes>(Bytes* items) {
    Bytes* const end = reinterpret_cast<Bytes*>(items_) + count_;
    for (size_t i = 0; i < n; ++i) swap_whole(end[i], items[positions[i]]);
  });
}
template void Shortlist::swap_to_end(std::byte*, const uint32_t*, size_t) const;
template void Shortlist::swap_to_end(std::byte*, const uint64_t*, size_t) const;

void Shortlist::take_all(const Shortlist& other) {
  if (other.count_ == 0) return;
  if (indices_ != nullptr) {
    const auto [lowest, highest] =
        std::minmax_element(other.indices_, other.indices_ + other.count_);
    note_indices(*lowest, *highest);
  }
  const bool shuffles = is_shuffled_ || other.is_shuffled_;
  for (size_t first = 0; first < other.count_; first += batch_) {
    make_room();
    const size_t n = std::min(batch_, other.count_ - first);
    std::memcpy(items_ + count_ * layout_.stride, other.items_ + first * layout_.stride,
                n * layout_.stride);
    if (indices_ != nullptr) std::copy_n(other.indices_ + first, n, indices_ + count_);
    is_shuffled_ = shuffles;
    count_ += n;
  }
}

[[gnu::noinline]] void Shortlist::reverse() {
  reverse_items(items_, count_, layout_.stride);
  if (indices_ != nullptr) std::reverse(indices_, indices_ + count_);
}

[[gnu::noinline]] void Shortlist::sort_by_index() {
  const Indices order{order_, true};
  auto* const indices = reinterpret_cast<std::byte*>(indices_);
  Orderer(kIndexLayout, source_.finder, spare_).argsort(indices, count_, order);
  permute({items_, layout_.stride}, count_, order, spare_);
  permute({indices, sizeof *indices_}, count_, order, spare_);
  is_shuffled_ = false;
}

size_t Shortlist::find_order() {
  const Indices order{order_, true};
  if (is_shuffled_) sort_by_index();
  if (is_mirrored_) reverse();
  Orderer(layout_, source_.finder, spare_).argsort(items_, count_, order);
  if (is_mirrored_) std::reverse(order_, order_ + count_);
  return size();
}

[[gnu::noinline]] void Shortlist::prune() {
  if (indices_ == nullptr) {
    sort(items_, count_);
    if (is_mirrored_) reverse();
  } else {
    const size_t kept = find_order();
    gather_by_index(spare_, items_, order_, kept, layout_.stride);
    std::memcpy(items_, spare_, kept * layout_.stride);
    for (size_t i = 0; i < kept; ++i) order_[i] = indices_[order_[i]];
    std::swap(indices_, order_);
  }
  count_ = size();
  is_full_ = count_ == k_;
}

[[gnu::flatten]] void Shortlist::write(size_t first, void* out, Indices indices) {
  if (indices_ == nullptr) {
    prune();
    std::memcpy(out, items_ + first * layout_.stride, (count_ - first) * layout_.stride);
    return;
  }
  const size_t n = find_order() - first;
  const uint64_t* const order = order_ + first;
  if (out != nullptr)
    gather_by_index(static_cast<std::byte*>(out), items_, order, n, layout_.stride);
  if (indices.data == nullptr) return;
  indices.visit([&, from = indices_]<class Index>(Index* to) {
    for (size_t i = 0; i < n; ++i) to[i] = static_cast<Index>(from[order[i]]);
  });
}

}  // namespace jitsort
