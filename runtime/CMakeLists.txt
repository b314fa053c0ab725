add_library(jitsort SHARED
  api_batches.cpp
  api_inspection.cpp
  api_select.cpp
  api_sort.cpp
  api_stable.cpp
  api_start_up.cpp
  api_support.cpp
  arrays.cpp
  debugger.cpp
  diagram.cpp
  dump.cpp
  log.cpp
  perf_map.cpp
  profile_source.cpp
  runtime.cpp
  runtime_lock.cpp
  scratch.cpp
  selections.cpp
  settings.cpp
  table_source.cpp
  threaded_sort.cpp
  workers.cpp
)
add_library(jitsort::jitsort ALIAS jitsort)
set_target_properties(jitsort PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION 0 CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(jitsort PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(jitsort INTERFACE cxx_std_20)

# spdlog and fmt are compiled in and hidden, so a host may bring any version of its own.
target_compile_definitions(jitsort PRIVATE
  JITSORT_VERSION_TEXT="${PROJECT_VERSION}" FMT_HEADER_ONLY SPDLOG_NO_TLS)
target_link_libraries(jitsort PRIVATE jitsort_tuner spdlog::spdlog_header_only Threads::Threads)

set_source_files_properties(log.cpp PROPERTIES COMPILE_OPTIONS -O1)

# nodelete: published kernels and the fork handlers must outlive a dlclose.
target_link_options(jitsort PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
  LINKER:--exclude-libs,ALL LINKER:--as-needed LINKER:-z,nodelete LINKER:-z,noexecstack
  LINKER:-z,relro,-z,now LINKER:-Bsymbolic-functions)
if(JITSORT_BACKEND STREQUAL x86)
  target_sources(jitsort PRIVATE ${PROJECT_SOURCE_DIR}/kernels/x86/asmjit_stderr.cpp)
  target_link_options(jitsort PRIVATE LINKER:--wrap=stderr)
endif()

if(JITSORT_BUILD_CLI)
  add_subdirectory(cli)
endif()
