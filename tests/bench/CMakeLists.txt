jitsort_require(CLI11 libcli11-dev "Or configure with -DJITSORT_BUILD_BENCH=OFF.")
jitsort_require(nlohmann_json nlohmann-json3-dev "Or configure with -DJITSORT_BUILD_BENCH=OFF.")

add_executable(jitsort_bench
  argsort_suite.cpp
  batch_suites.cpp
  chart.cpp
  disturb.cpp
  drop_in_suite.cpp
  main.cpp
  memory_suite.cpp
  merge_suite.cpp
  new_process_suite.cpp
  overheads.cpp
  peer_suites.cpp
  probes.cpp
  report.cpp
  runs_suite.cpp
  scalar_peers.cpp
  scalar_suite.cpp
  select_suite.cpp
  stable_suite.cpp
  steadiness_suite.cpp
  strings_suite.cpp
  top_k_suite.cpp
  tuner_suite.cpp
  vector_peers.cpp
  workload.cpp
  ${PROJECT_SOURCE_DIR}/runtime/cli/table.cpp
)
target_include_directories(jitsort_bench PRIVATE ${PROJECT_SOURCE_DIR})
# Each sorter has its own copy of the loops round it, and one that crosses a cache line runs at half speed.
target_compile_options(jitsort_bench PRIVATE -falign-loops=32)
target_link_libraries(jitsort_bench PRIVATE
  jitsort::jitsort CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})

# Each peer is optional; the report names those that are missing.
find_package(PkgConfig QUIET)
function(jitsort_find_peer name)
  unset(__pkg_config_checked_${name} CACHE)  # look again: PKG_CONFIG_PATH may have changed
  if(PkgConfig_FOUND)
    pkg_check_modules(${name} QUIET IMPORTED_TARGET ${ARGN})
  endif()
  if(${name}_FOUND)
    list(GET ARGN 0 module)
    string(REGEX REPLACE ">=.*" "" module ${module})
    target_link_libraries(jitsort_bench PRIVATE PkgConfig::${name})
    target_compile_definitions(jitsort_bench PRIVATE
      ${name}_VERSION="${${name}_VERSION}${${name}_${module}_VERSION}")
  endif()
endfunction()
# Before 1.2, Highway spends over a microsecond on every call.
jitsort_find_peer(PEER_HIGHWAY libhwy-contrib>=1.2 libhwy>=1.2)
jitsort_find_peer(PEER_X86_SIMD_SORT x86simdsortcpp)
jitsort_find_peer(PEER_DJBSORT djbsort>=2026)
jitsort_find_peer(PEER_STRINGZILLA stringzilla>=5)
