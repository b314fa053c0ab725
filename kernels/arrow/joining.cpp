#include "kernels/arrow/joining.hpp"

#include <utility>

#include "kernels/model/key_order.hpp"
#include "kernels/model/text.hpp"
#include "kernels/table/field.hpp"

namespace jitsort::arrow {
namespace {

using table::Column;

void write_slices(const Chunk& chunk, const Column& strings, table::Slice* slices) {
  if (strings.layout == table::Layout::strings) {
    const Offsets offsets = strings.offsets;
    for (size_t row = 0; row < strings.rows; ++row)
      slices[row] = {strings.data + offsets[row], offsets[row + 1] - offsets[row]};
    return;
  }
  for (size_t row = 0; row < strings.rows; ++row) {
    const std::byte* const own = strings.data + row * sizeof(table::View);
    const auto view = load_unaligned<table::View>(own);
    const bool is_outside = view.size > table::View::kLongestInline && chunk.is_valid(row);
    slices[row] = {is_outside
                       ? static_cast<const std::byte*>(strings.buffers[view.buffer]) + view.offset
                       : own + offsetof(table::View, prefix),
                   view.size};
  }
}

}  // namespace

Joiner::Joiner(std::span<const Chunk> chunks, std::vector<std::shared_ptr<void>>& owned)
    : chunks_(chunks), owned_(owned) {
  for (const Chunk& chunk : chunks) rows_ += chunk.rows;
}

template <class Element>
Element* Joiner::allocate(size_t count) const {
  const auto memory = std::make_shared<HeapScratch>(count * sizeof(Element));
  owned_.push_back(memory);
  return reinterpret_cast<Element*>(memory->data());
}

template <class Bit>
table::Bitmap Joiner::bitmap_of(Bit bit) const {
  auto* const words = allocate<uint64_t>(rows_ / 64 + 1);
  uint64_t word = 0;
  size_t at = 0;
  for (size_t i = 0; i < chunks_.size(); ++i) {
    for (size_t row = 0; row < chunks_[i].rows; ++row) {
      word |= uint64_t{bit(i, row)} << at % 64;
      if (++at % 64 == 0) words[at / 64 - 1] = std::exchange(word, 0);
    }
  }
  words[at / 64] = word;
  return {reinterpret_cast<const uint8_t*>(words)};
}

table::Bitmap Joiner::validity() const {
  if (std::ranges::all_of(chunks_, [](const Chunk& chunk) { return chunk.masks.empty(); }))
    return {};
  if (chunks_.size() == 1 && chunks_[0].masks.size() == 1) return chunks_[0].masks[0];
  return bitmap_of([&](size_t i, size_t row) { return chunks_[i].is_valid(row); });
}

Column Joiner::values(const Format& format) const {
  std::vector<Column> parts;
  parts.reserve(chunks_.size());
  for (const Chunk& chunk : chunks_) parts.push_back(chunk.as_column(format));
  Column all = parts[0];
  all.rows = rows_;
  all.validity = validity();
  if (parts.size() == 1) return all;

  if (format.layout == table::Layout::bits) {
    all.bits = bitmap_of([&](size_t i, size_t row) { return parts[i].bits[row]; });
  } else if (format.layout == table::Layout::strings || format.layout == table::Layout::views) {
    auto* slices = allocate<table::Slice>(rows_);
    all.layout = table::Layout::slices;
    all.data = reinterpret_cast<const std::byte*>(slices);
    all.stride = sizeof *slices;
    for (size_t i = 0; i < parts.size(); slices += parts[i++].rows)
      write_slices(chunks_[i], parts[i], slices);
  } else {
    auto* bytes = allocate<std::byte>(rows_ * format.width);
    all.data = bytes;
    for (const Column& part : parts)
      bytes = std::copy_n(part.data, part.rows * format.width, bytes);
  }
  return all;
}

Column Joiner::codes(const Format& indices, std::span<const size_t> starts,
                     table::Bitmap dictionary_validity) const {
  auto* const codes = allocate<uint32_t>(rows_);
  const uint64_t flip = OrdinalMap(indices.type, Direction::ascending).flip;
  std::vector<size_t> first_rows;
  size_t at = 0;
  for (size_t i = 0; i < chunks_.size(); ++i) {
    const Chunk& chunk = chunks_[i];
    const table::Field field{chunk.as_column(indices)};
    const auto size = static_cast<size_t>(chunk.array->dictionary->length);
    first_rows.push_back(at);
    table::Rows::from(0, chunk.rows).for_each_block([&](size_t start, table::Rows block) {
      table::Ordinals room;
      const table::OrdinalsAt ordinals = field.read(block, room);
      for (size_t j = 0; j < block.count; ++j) {
        const uint64_t index = ordinals[j] - flip;
        if (index >= size && chunk.is_valid(start + j)) {
          throw BadArgument(concat("dictionary index ", start + j, " is ",
                                   static_cast<int64_t>(index), ", and the dictionary has ", size,
                                   " values"));
        }
        codes[at++] = index < size ? static_cast<uint32_t>(starts[i] + index) : 0;
      }
    });
  }
  Column all{table::Layout::codes, rows_, {}, {}, reinterpret_cast<const std::byte*>(codes),
             sizeof *codes};
  all.validity = !dictionary_validity ? validity() : bitmap_of([&](size_t i, size_t row) {
    return chunks_[i].is_valid(row) && dictionary_validity[codes[first_rows[i] + row]];
  });
  return all;
}

}  // namespace jitsort::arrow
