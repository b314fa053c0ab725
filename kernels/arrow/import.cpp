#include "kernels/arrow/import.hpp"

#include <utility>

#include "kernels/arrow/joining.hpp"
#include "kernels/model/text.hpp"

namespace jitsort::arrow {
namespace {

constexpr size_t kDeepestNesting = 16;

const ArrowSchema& checked(const ArrowSchema* schema) {
  if (schema == nullptr || schema->release == nullptr || schema->format == nullptr ||
      (schema->n_children > 0 && schema->children == nullptr))
    throw BadArgument("an Arrow schema is NULL or incomplete, or has been released");
  return *schema;
}

std::string_view name_of(const ArrowSchema& schema) {
  return schema.name != nullptr ? schema.name : "";
}

bool is_struct(const ArrowSchema& schema) { return std::string_view(schema.format) == "+s"; }

int64_t index_of_field(const ArrowSchema& schema, std::string_view name) {
  int64_t found = -1;
  for (int64_t i = 0; i < schema.n_children; ++i) {
    if (name_of(checked(schema.children[i])) == name && std::exchange(found, i) != -1)
      throw BadArgument(concat("several columns are named '", name, "'"));
  }
  if (found == -1) throw BadArgument(concat("no column is named '", name, "'"));
  return found;
}

std::vector<Chunk> children_of(std::span<const Chunk> chunks, int64_t index) {
  std::vector<Chunk> children;
  children.reserve(chunks.size());
  for (const Chunk& chunk : chunks) children.push_back(chunk.child(index));
  return children;
}

// Chunks mostly share their dictionary, but each has a struct of its own for it.
bool is_same_memory(const ArrowArray& a, const ArrowArray& b) {
  if (a.n_children != 0) return false;  // a struct's values are not in its own buffers
  // The last buffer of views is made anew for each array.
  const int64_t compared = a.n_buffers > 3 ? a.n_buffers - 1 : a.n_buffers;
  return a.length == b.length && a.offset == b.offset && a.n_buffers == b.n_buffers &&
         std::equal(a.buffers, a.buffers + std::max<int64_t>(compared, 0), b.buffers);
}

// Appends the columns of one key. With no chunks, it only checks the type.
struct KeyImporter {
  table::ColumnOrder order;
  std::vector<std::shared_ptr<void>>& owned;

  void add(const ArrowSchema& schema, std::span<const Chunk> chunks,
           std::vector<table::Column>& columns, size_t depth = 0) const {
    if (depth > kDeepestNesting)
      throw Unsupported(concat("a key is nested more than ", kDeepestNesting, " deep"));
    if (is_struct(schema)) {
      for (int64_t i = 0; i < schema.n_children; ++i)
        add(checked(schema.children[i]), children_of(chunks, i), columns, depth + 1);
    } else if (schema.dictionary != nullptr) {
      add_dictionary(schema, chunks, columns, depth);
    } else {
      add_values(schema, chunks, columns);
    }
  }

  void add_values(const ArrowSchema& schema, std::span<const Chunk> chunks,
                  std::vector<table::Column>& columns) const {
    if (std::string_view(schema.format) == "n") return;  // all rows are null, and tie
    const std::optional<Format> format = parse_format(schema.format);
    if (!format) {
      const std::string column =
          name_of(schema).empty() ? "a column" : concat("the column '", name_of(schema), "'");
      throw Unsupported(
          concat(column, " has Arrow's format '", schema.format, "', which cannot be a key"));
    }
    if (chunks.empty()) return;
    table::Column column = Joiner(chunks, owned).values(*format);
    column.order = order;
    const bool is_number = column.layout == table::Layout::numbers;
    table::append_words_of(column, is_number ? (format->width + 7) / 8 : 1, columns);
  }

  void add_dictionary(const ArrowSchema& schema, std::span<const Chunk> chunks,
                      std::vector<table::Column>& columns, size_t depth) const {
    const std::string_view letter = schema.format;
    if (letter.size() != 1 || std::string_view("cCsSiIlL").find(letter) == std::string_view::npos)
      throw BadArgument(concat("a dictionary has indices of the format '", letter, "'"));
    std::vector<Chunk> dictionaries;
    std::vector<size_t> starts;
    size_t size = 0;
    for (const Chunk& chunk : chunks) {
      Chunk values(chunk.array->dictionary);
      const bool is_known =
          !dictionaries.empty() && is_same_memory(*dictionaries.back().array, *values.array);
      starts.push_back(is_known ? size - values.rows : size);
      if (is_known || values.rows == 0) continue;
      size += values.rows;
      dictionaries.push_back(std::move(values));
    }
    if (size > UINT32_MAX) throw Unsupported("a column's dictionaries have more than 2^32 values");
    std::vector<table::Column> dictionary;
    if (checked(schema.dictionary).dictionary != nullptr)
      throw Unsupported("a dictionary of a dictionary cannot be a key");
    add(*schema.dictionary, dictionaries, dictionary, depth + 1);
    if (chunks.empty()) return;
    table::Column column =
        Joiner(chunks, owned)
            .codes(*parse_format(letter), starts, Joiner(dictionaries, owned).validity());
    column.order = order;
    column.dictionary = std::move(dictionary);
    if (!column.dictionary.empty()) columns.push_back(std::move(column));
  }
};

void add_keys(const ArrowSchema& schema, std::vector<Chunk> chunks, std::span<const Key> keys,
              Imported& imported) {
  std::erase_if(chunks, [](const Chunk& chunk) { return chunk.rows == 0; });
  for (const Chunk& chunk : chunks) {
    if ((imported.rows += chunk.rows) > table::kMostRows)
      throw BadArgument("the Arrow arrays have more than 2^40 rows");
  }
  for (const Key& key : keys) {
    const KeyImporter importer{key.order, imported.owned};
    if (key.name == nullptr || !is_struct(schema)) {
      importer.add(schema, chunks, imported.columns);
      continue;
    }
    const int64_t index = index_of_field(schema, key.name);
    importer.add(*schema.children[index], children_of(chunks, index), imported.columns);
  }
}

template <class Struct>
struct Releasing : Struct {
  Releasing() : Struct{} {}
  Releasing(const Releasing&) = delete;
  Releasing& operator=(const Releasing&) = delete;
  ~Releasing() {
    if (this->release != nullptr) this->release(this);
  }
};

}  // namespace

Imported import_array(const ArrowSchema* schema, const ArrowArray* array,
                      std::span<const Key> keys) {
  Imported imported;
  add_keys(checked(schema), {Chunk(array)}, keys, imported);
  return imported;
}

Imported import_stream(ArrowArrayStream* stream, std::span<const Key> keys) {
  if (stream == nullptr || stream->release == nullptr)
    throw BadArgument("the Arrow stream is NULL, or has been released");
  const auto check = [stream](int error, auto& output) {
    if (error == 0) return;
    output.release = nullptr;  // it is undefined
    const char* const cause = stream->get_last_error(stream);
    throw FileError(concat("the Arrow stream failed with error ", error,
                           cause != nullptr ? ": " : "", cause != nullptr ? cause : ""));
  };
  Releasing<ArrowSchema> schema;
  check(stream->get_schema(stream, &schema), schema);
  Imported imported;
  // A wrong key is refused before the stream is used up.
  add_keys(checked(&schema), {}, keys, imported);

  std::vector<Chunk> chunks;
  for (;;) {
    const auto array = std::make_shared<Releasing<ArrowArray>>();
    check(stream->get_next(stream, array.get()), *array);
    if (array->release == nullptr) break;
    imported.owned.push_back(array);
    chunks.emplace_back(array.get());
  }
  add_keys(schema, std::move(chunks), keys, imported);
  return imported;
}

}  // namespace jitsort::arrow
