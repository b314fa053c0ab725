#include "runtime/api/status.hpp"

#include <new>

#include "kernels/model/errors.hpp"
#include "kernels/model/item.hpp"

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
  } catch (const Shortage& error) {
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

}  // namespace jitsort

const char* jitsort_last_error() { return jitsort::last_error; }

const char* jitsort_version() { return JITSORT_VERSION_TEXT; }

const char* jitsort_type_name(jitsort_type type) {
  const auto index = static_cast<size_t>(type);
  return index < jitsort::kItems.size() ? jitsort::kItems[index].name.data() : nullptr;
}
