#include "kernels/table/text.hpp"

#include "kernels/table/flags.hpp"

namespace jitsort::table {
namespace {

// An integer, since a null row may hold any address.
struct Located {
  uintptr_t start;
  size_t size;
  size_t room_before = 0;  // so many bytes before the start can be read too
};

uintptr_t number_of(const void* address) { return reinterpret_cast<uintptr_t>(address); }

const std::byte* address_at(uintptr_t number) {
  return reinterpret_cast<const std::byte*>(number);  // NOLINT(performance-no-int-to-ptr)
}

// Fewer than 8 bytes.
void move_to_end_of(uint64_t& spare, Text& text) {
  const size_t size = text.left;
  std::byte* const end = reinterpret_cast<std::byte*>(&spare) + sizeof spare;
  spare = 0;
  if (size >= 4) {
    std::memcpy(end - size, text.end - size, 4);
    std::memcpy(end - 4, text.end - 4, 4);
  } else if (size != 0) {
    for (const size_t back : {size, (size + 1) / 2, size_t{1}}) *(end - back) = *(text.end - back);
  }
  text.end = end;
}

// locate(row, mask) gets a mask of zeros for a null row, and of ones for any other.
template <class Locate>
void read_located(Bitmap validity, Rows rows, size_t depth, Text* __restrict texts, uint64_t* spare,
                  Locate locate) {
  FlagList<kBlockRows> cramped;
  const auto read_all = [&](auto mask_of) {
    rows.for_each([&](size_t i, size_t row) {
      const uint64_t mask = mask_of(row);
      const Located string = locate(row, mask);
      const size_t size = string.size & mask;
      __builtin_prefetch(address_at(string.start + depth));
      texts[i] = {address_at(string.start + size), size - depth};
      cramped.flags[i] = size + (string.room_before & mask) < 8 ? 1 : 0;
    });
  };
  if (validity) {
    read_all([validity](size_t row) { return -uint64_t{validity[row]}; });
  } else {
    read_all([](size_t) { return ~uint64_t{0}; });
  }
  for (const size_t i : cramped.list(rows.count)) move_to_end_of(spare[i], texts[i]);
}

}  // namespace

void read_texts(const Column& column, Rows rows, size_t depth, Text* texts, uint64_t* spare) {
  const uintptr_t data = number_of(column.data);
  const auto stride = static_cast<uintptr_t>(column.stride);
  const auto read = [&](auto locate) {
    read_located(column.validity, rows, depth, texts, spare, locate);
  };
  const auto read_between = [&](const auto* offsets) {
    read([=, first = offsets[0]](size_t row, uint64_t) {
      return Located{data + offsets[row], offsets[row + 1] - offsets[row], offsets[row] - first};
    });
  };
  switch (column.layout) {
    case Layout::strings:
      return column.offsets.is_wide
                 ? read_between(static_cast<const uint64_t*>(column.offsets.bounds))
                 : read_between(static_cast<const uint32_t*>(column.offsets.bounds));
    case Layout::slices:
      return read([=](size_t row, uint64_t) {
        const auto slice = load_unaligned<Slice>(address_at(data + row * stride));
        return Located{number_of(slice.data), slice.size};
      });
    case Layout::views:
      return read([=, buffers = column.buffers](size_t row, uint64_t mask) {
        const uintptr_t own = data + row * sizeof(View);
        const auto view = load_unaligned<View>(address_at(own));
        const uint64_t is_long = mask & -uint64_t{view.size > View::kLongestInline};
        const uintptr_t outside = number_of(buffers[view.buffer & is_long]) + view.offset;
        const uintptr_t inside = own + offsetof(View, prefix);
        return Located{inside ^ ((inside ^ outside) & is_long), view.size, offsetof(View, prefix)};
      });
    default:
      const size_t room_per_row = stride == column.width ? stride : 0;
      return read([=, width = column.width](size_t row, uint64_t) {
        return Located{data + row * stride, width, row * room_per_row};
      });
  }
}

}  // namespace jitsort::table
