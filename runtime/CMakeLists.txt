jitsort_add_layer(jitsort_runtime OBJECT
  api/array.cpp
  api/axis.cpp
  api/batches.cpp
  api/checks.cpp
  api/export.cpp
  api/filter.cpp
  api/inspection.cpp
  api/merge.cpp
  api/quantiles.cpp
  api/select.cpp
  api/sort.cpp
  api/stable.cpp
  api/start_up.cpp
  api/status.cpp
  api/table.cpp
  api/top_k.cpp
  config/log.cpp
  config/profile_source.cpp
  config/settings.cpp
  dispatch/choices.cpp
  dispatch/dispatch_table.cpp
  dispatch/gradual_tuning.cpp
  dispatch/init_plan.cpp
  dispatch/known_choices.cpp
  dispatch/platform.cpp
  dispatch/runtime.cpp
  dispatch/runtime_lock.cpp
  dispatch/saving.cpp
  dispatch/starter_service.cpp
  dispatch/table_finder.cpp
  dispatch/window_tuning.cpp
  inspect/diagram.cpp
  inspect/dump.cpp
  inspect/reporter.cpp
)
target_include_directories(jitsort_runtime PRIVATE include)

# spdlog and fmt are compiled in and hidden, so a host may bring any version of its own.
target_compile_definitions(jitsort_runtime PRIVATE
  JITSORT_VERSION_TEXT="${PROJECT_VERSION}" FMT_HEADER_ONLY SPDLOG_NO_TLS)
target_link_libraries(jitsort_runtime PRIVATE jitsort_tuner spdlog::spdlog_header_only)
set_source_files_properties(config/log.cpp PROPERTIES COMPILE_OPTIONS -O1)

if(JITSORT_BACKEND STREQUAL x86 AND JITSORT_ASMJIT_TYPE STREQUAL STATIC_LIBRARY)
  target_sources(jitsort_runtime PRIVATE ${PROJECT_SOURCE_DIR}/kernels/codegen/x86/asmjit_stderr.cpp)
  set(link_options -Wl,--wrap=stderr)
else()
  set(link_options "")
endif()

if(JITSORT_SHARED)
  add_library(jitsort SHARED $<TARGET_OBJECTS:jitsort_runtime> $<TARGET_OBJECTS:jitsort_starters>)
  set_target_properties(jitsort PROPERTIES
    VERSION ${PROJECT_VERSION} SOVERSION 0 LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
  target_link_libraries(jitsort PRIVATE jitsort_tuner Threads::Threads)
  # nodelete: published kernels and the fork handlers must outlive a dlclose.
  target_link_options(jitsort PRIVATE ${link_options}
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map
    LINKER:--exclude-libs,ALL LINKER:--as-needed LINKER:-z,nodelete LINKER:-z,noexecstack
    LINKER:-z,relro,-z,now LINKER:-Bsymbolic-functions)
  jitsort_show_descriptor_to_gdb(jitsort)
else()
  include(${PROJECT_SOURCE_DIR}/cmake/StaticLibrary.cmake)
  jitsort_add_static_library(${link_options})
endif()
add_library(jitsort::jitsort ALIAS jitsort)
target_include_directories(jitsort INTERFACE
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
# CMake refuses a C++ feature in a directory that has not enabled C++, once any other has.
# The headers need only C++17, but released projects count on getting C++20 from this target.
target_compile_features(jitsort INTERFACE
  $<$<BOOL:$<CXX_COMPILER_ID>>:$<IF:$<BOOL:$<TARGET_PROPERTY:JITSORT_ALLOW_CXX17>>,cxx_std_17,cxx_std_20>>)

if(JITSORT_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(JITSORT_BUILD_PYTHON)
  add_subdirectory(python)
endif()
