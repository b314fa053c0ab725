// Arrow's interfaces from C++, and arrays that no Arrow library would make. The Python tests
// compare every type with PyArrow.
#include "kernels/arrow/abi.hpp"
#include "tests/runtime/api_fixture.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;

struct ArrowColumn {
  ArrowColumn(const char* format, const char* name, int64_t rows, std::vector<const void*> memory)
      : buffers(std::move(memory)) {
    schema.format = format;
    schema.name = name;
    schema.release = [](ArrowSchema*) {};
    array.length = rows;
    array.null_count = -1;
    array.n_buffers = static_cast<int64_t>(buffers.size());
    array.buffers = buffers.data();
    array.release = [](ArrowArray*) {};
  }

  void adopt(ArrowColumn& child) {
    schemas.push_back(&child.schema);
    arrays.push_back(&child.array);
    schema.n_children = ++array.n_children;
    schema.children = schemas.data();
    array.children = arrays.data();
  }

  [[nodiscard]] std::vector<size_t> order(const std::vector<ArrowKey>& keys = {{}}) const {
    return KeyTable().add_arrow(schema, array, keys).argsort();
  }
  [[nodiscard]] auto sorting(const char* name = nullptr) const {
    return [this, name] { (void)order({{name}}); };
  }

  ArrowSchema schema{};
  ArrowArray array{};
  std::vector<const void*> buffers;
  std::vector<ArrowSchema*> schemas;
  std::vector<ArrowArray*> arrays;
};

class Arrow : public Api {
 protected:
  Arrow() {
    batch.adopt(city);
    batch.adopt(year);
  }

  int32_t offsets[6]{0, 1, 5, 9, 13, 13};
  uint8_t has_city = 0b01111;
  int16_t years[6]{9, 9, 1, 2, 3, 4};
  ArrowColumn city{"u", "city", 5, {&has_city, offsets, "?OsloBernOslo"}};
  ArrowColumn year{"s", "year", 6, {nullptr, years}};
  ArrowColumn batch{"+s", "", 5, {nullptr}};
};

TEST_F(Arrow, TheOffsetsOfABatchAndOfItsColumnsAddUp) {
  batch.array.offset = year.array.offset = 1;
  batch.array.length = 4;
  EXPECT_THAT(batch.order(), ElementsAre(1, 0, 2, 3));
  EXPECT_THAT(
      batch.order({{"city", Order::ascending, Placement::at_start}, {"year", Order::descending}}),
      ElementsAre(3, 1, 2, 0));
}

TEST_F(Arrow, AStreamIsReadToItsEndAndItsArraysAreReleasedWithTheTable) {
  struct Source {
    ArrowColumn& batch;
    int left;
    int held = 0;
  } source{batch, 2};
  ArrowArrayStream stream{};
  stream.private_data = &source;
  stream.release = [](ArrowArrayStream*) { ADD_FAILURE() << "the stream is the caller's"; };
  stream.get_last_error = [](ArrowArrayStream*) { return "past the end"; };
  stream.get_schema = [](ArrowArrayStream* self, ArrowSchema* out) {
    *out = static_cast<Source*>(self->private_data)->batch.schema;
    return 0;
  };
  stream.get_next = [](ArrowArrayStream* self, ArrowArray* out) {
    Source& from = *static_cast<Source*>(self->private_data);
    *out = from.batch.array;
    out->private_data = &from;
    out->release = [](ArrowArray* own) { --static_cast<Source*>(own->private_data)->held; };
    if (from.left == 0) out->release = nullptr;
    from.held += from.left > 0 ? 1 : 0;
    return from.left-- < 0 ? 5 : 0;
  };
  {
    KeyTable table;
    EXPECT_THAT([&] { table.add_arrow(stream, {{"town"}}); },
                fails_with("no column is named 'town'"));
    table.add_arrow(stream, {{"city"}});
    EXPECT_THAT(table.argsort(), ElementsAre(0, 5, 2, 7, 1, 3, 6, 8, 4, 9));
    EXPECT_THAT([&] { table.add_arrow(stream); }, fails_with("error 5: past the end"));
    EXPECT_EQ(source.held, 2);
  }
  EXPECT_EQ(source.held, 0);
}

TEST_F(Arrow, MalformedArraysAreRefused) {
  offsets[2] = 0;
  EXPECT_THAT(batch.sorting("city"), fails_with("offset 2 is 0, less than the 1"));
  year.array.length = 4;
  EXPECT_THAT(batch.sorting("year"), fails_with("shorter than itself"));
  year.schema.name = "city";
  EXPECT_THAT(batch.sorting("city"), fails_with("several columns are named 'city'"));
  year.buffers[1] = nullptr;
  EXPECT_THAT(year.sorting(), fails_with("data buffer is NULL"));
  year.array.n_buffers = 1;
  EXPECT_THAT(year.sorting(), fails_with("too few buffers"));
  year.array.offset = -1;
  EXPECT_THAT(year.sorting(), fails_with("negative"));
  year.array.release = nullptr;
  EXPECT_THAT(year.sorting(), fails_with("released"));
  for (const char* format : {"+l", "tin", "d:5,2,48", "w:", "w:-1", ""}) {
    city.schema.format = format;
    EXPECT_THAT(city.sorting(), fails_with("cannot be a key")) << format;
  }
  batch.schemas[0] = &batch.schema;
  batch.arrays[0] = &batch.array;
  EXPECT_THAT(batch.sorting(), fails_with("nested more than"));
}

TEST_F(Arrow, OnlyANullRowMayPointOutsideItsDictionaryOrBuffer) {
  uint8_t validity = 0b1011;
  const int8_t indices[]{4, 1, -1, 2};
  ArrowColumn coded("c", "", 4, {&validity, indices});
  coded.schema.dictionary = &city.schema;
  coded.array.dictionary = &city.array;
  EXPECT_THAT(coded.order(), ElementsAre(3, 1, 0, 2));

  const uint32_t views[][4]{{13, 0, 0, 1}, {1, 'c', 0, 0}, {13, 0, 9999, 0}, {13, 0, 0, 0}};
  const int64_t size = 14;
  const ArrowColumn viewed("vu", "", 4, {&validity, views, "abbbbbbbbbbbbb", &size});
  EXPECT_THAT(viewed.order(), ElementsAre(3, 0, 1, 2));

  validity = 0b1111;
  EXPECT_THAT(coded.sorting(), fails_with("dictionary index 2 is -1"));
  EXPECT_THAT(viewed.sorting(), fails_with("string view 2 reaches outside"));
}

}  // namespace
}  // namespace jitsort::test
