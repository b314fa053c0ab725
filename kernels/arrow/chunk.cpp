#include "kernels/arrow/chunk.hpp"

#include "kernels/model/text.hpp"

namespace jitsort::arrow {
namespace {

void require(bool holds, const char* fault) {
  if (!holds) throw BadArgument(concat("an Arrow array ", fault));
}

// The buffers are the validity, the views, those that the views point into, and a list of their
// sizes.
void check_views(const Chunk& chunk, const table::Column& views) {
  const auto buffers = static_cast<size_t>(chunk.array->n_buffers - 3);
  const auto* const sizes = static_cast<const std::byte*>(views.buffers[buffers]);
  require(buffers == 0 || sizes != nullptr, "of views lacks the sizes of its buffers");
  std::vector<uint64_t> ends(buffers + 1);
  for (size_t i = 0; i < buffers; ++i)
    ends[i] = views.buffers[i] == nullptr
                  ? 0
                  : std::max<int64_t>(load_unaligned<int64_t>(sizes + 8 * i), 0);
  for (size_t row = 0; row < chunk.rows; ++row) {
    const auto view = load_unaligned<table::View>(views.data + row * sizeof(table::View));
    // No branch on the length, which would be a guess.
    const uint64_t is_long = -uint64_t{view.size > table::View::kLongestInline};
    const uint64_t end = (uint64_t{view.offset} + view.size) & is_long;
    if (end > ends[std::min<size_t>(view.buffer, buffers)] && chunk.is_valid(row))
      throw BadArgument(concat("string view ", row, " reaches outside its buffer"));
  }
}

}  // namespace

Chunk::Chunk(const ArrowArray* whole) : array(whole) {
  require(array != nullptr && array->release != nullptr, "is NULL, or has been released");
  require(array->length >= 0 && array->offset >= 0, "has a negative length or offset");
  first = static_cast<size_t>(array->offset);
  rows = static_cast<size_t>(array->length);
  require(first + rows <= table::kMostRows, "has more than 2^40 rows");
  require(array->n_buffers <= 0 || array->buffers != nullptr, "lacks its list of buffers");
  if (array->null_count != 0 && array->n_buffers > 0 && array->buffers[0] != nullptr)
    masks.push_back({static_cast<const uint8_t*>(array->buffers[0]), first});
}

Chunk Chunk::child(int64_t index) const {
  require(index < array->n_children && array->children != nullptr,
          "has fewer children than its schema");
  Chunk field(array->children[index]);
  require(field.rows >= first + rows, "has a child that is shorter than itself");
  field.first += first;
  field.rows = rows;
  for (table::Bitmap& own : field.masks) own.offset += first;
  field.masks.insert(field.masks.end(), masks.begin(), masks.end());
  return field;
}

table::Column Chunk::as_column(const Format& format) const {
  using table::Layout;
  const bool has_third = format.layout == Layout::strings || format.layout == Layout::views;
  require(array->n_buffers >= (has_third ? 3 : 2), "has too few buffers for its type");
  const auto* const second = static_cast<const std::byte*>(array->buffers[1]);
  require(second != nullptr || (format.layout == Layout::bytes && format.width == 0),
          "has rows, but its data buffer is NULL");

  table::Column column{format.layout, rows, {}};
  column.data = second + first * format.width;
  column.stride = static_cast<ptrdiff_t>(format.width);
  column.type = format.type;
  column.width = format.width;
  if (format.layout == Layout::bits) {
    column.bits = {reinterpret_cast<const uint8_t*>(second), first};
  } else if (format.layout == Layout::views) {
    column.buffers = array->buffers + 2;
    check_views(*this, column);
  } else if (format.layout == Layout::strings) {
    require(reinterpret_cast<uintptr_t>(second) % format.width == 0, "has misaligned offsets");
    column.offsets = checked_offsets(column.data, format.type, rows, SIZE_MAX);
    column.data = static_cast<const std::byte*>(array->buffers[2]);
    require(column.data != nullptr || column.offsets[0] == column.offsets[rows],
            "has strings, but its data buffer is NULL");
  }
  return column;
}

}  // namespace jitsort::arrow
