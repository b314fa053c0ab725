#include "runtime/api_support.hpp"

#include <new>

#include "tuner/text_file.hpp"

namespace jitsort {
namespace {

// No destructor, so it outlasts the static ones.
thread_local char last_error[1024];

jitsort_status fail(jitsort_status status, const char* message) {
  copy_text(last_error, message);
  return status;
}

}  // namespace

jitsort_status status_of_current_exception() noexcept {
  try {
    throw;
  } catch (const BadArgument& error) {
    return fail(JITSORT_ERROR_ARGUMENT, error.what());
  } catch (const Unsupported& error) {
    return fail(JITSORT_ERROR_UNSUPPORTED, error.what());
  } catch (const FileError& error) {
    return fail(JITSORT_ERROR_IO, error.what());
  } catch (const std::bad_alloc&) {
    return fail(JITSORT_ERROR_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return fail(JITSORT_ERROR_INTERNAL, error.what());
  } catch (...) {
    return fail(JITSORT_ERROR_INTERNAL, "a callback threw an exception");
  }
}

void check_array(const void* data, size_t n, Item item, const char* name) {
  const ItemLayout& layout = layout_of(item);
  if (n == 0) return;
  if (reinterpret_cast<uintptr_t>(checked_pointer(data, name)) % layout.alignment != 0) {
    throw BadArgument(concat(name, " must be aligned to ", layout.alignment, " bytes"));
  }
  // No address space has more than 57 bits.
  if (n > (uint64_t{1} << 57) / layout.bytes) {
    throw BadArgument(concat(name, ": ", n, " items cannot fit in memory; is a count negative?"));
  }
}

Item checked_item(jitsort_type type) {
  if (jitsort_type_name(type) == nullptr) {
    throw BadArgument(concat("unknown item type ", type, "; types are 0 to ", kItems.size() - 1));
  }
  return static_cast<Item>(type);
}

Direction checked_direction(jitsort_flags flags) {
  if (flags > JITSORT_DESCENDING) {
    throw BadArgument(
        concat("unknown flags ", flags, "; use JITSORT_ASCENDING or JITSORT_DESCENDING"));
  }
  return static_cast<Direction>(flags);
}

}  // namespace jitsort

const char* jitsort_last_error() { return jitsort::last_error; }

const char* jitsort_version() { return JITSORT_VERSION_TEXT; }

const char* jitsort_type_name(jitsort_type type) {
  const auto index = static_cast<size_t>(type);
  return index < jitsort::kItems.size() ? jitsort::kItems[index].name.data() : nullptr;
}
