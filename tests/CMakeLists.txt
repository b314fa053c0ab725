if(JITSORT_PORTABLE_ONLY OR NOT JITSORT_SHARED OR NOT JITSORT_STARTERS)
  message(FATAL_ERROR "The suite tests the shared library with asmjit and starter kernels. "
                      "./run test-install tests the other builds.")
endif()
jitsort_require(GTest "libgtest-dev and libgmock-dev" "Or configure with -DBUILD_TESTING=OFF.")
include(GoogleTest)

# Before the option below: only the fuzzers and the library need to tell a fuzzer what they reach.
add_subdirectory(fuzz)
add_compile_options($<$<BOOL:${JITSORT_FUZZ}>:-fno-sanitize=fuzzer-no-link>)

list(JOIN CMAKE_CROSSCOMPILING_EMULATOR " " emulator)
# With Clang, CMAKE_OBJDUMP is LLVM's, which cannot read raw code.
find_program(JITSORT_OBJDUMP NAMES ${CMAKE_LIBRARY_ARCHITECTURE}-objdump objdump REQUIRED)
add_library(test_reference STATIC support/reference.cpp)
target_include_directories(test_reference PUBLIC
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/runtime/include)
target_link_libraries(test_reference PUBLIC GTest::gtest)

add_library(test_filter_reference STATIC support/filter_reference.cpp)
target_link_libraries(test_filter_reference PUBLIC test_reference jitsort::jitsort)

add_library(test_table_reference STATIC support/table_reference.cpp)
target_link_libraries(test_table_reference PUBLIC test_reference jitsort::jitsort)

add_library(test_support OBJECT support/main.cpp support/process.cpp)
target_compile_definitions(test_support PUBLIC
  JITSORT_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}"
  JITSORT_C_COMPILER="${CMAKE_C_COMPILER}"
  JITSORT_EMULATOR="${emulator}"
  JITSORT_OBJDUMP="${JITSORT_OBJDUMP}"
  JITSORT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC test_reference GTest::gmock)

function(jitsort_add_tests name library)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_support ${library})
  # Building is most of a test run, and only the reference and the proof need to be fast.
  target_compile_options(${name} PRIVATE -O0)
  set_target_properties(${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 600)
endfunction()

add_library(test_proof STATIC support/proof.cpp support/window_proof.cpp)
target_link_libraries(test_proof PUBLIC jitsort_kernels)

jitsort_add_tests(internal_tests "test_proof;jitsort_tuner;jitsort_starters"
  kernels/argsort_memory_test.cpp
  kernels/candidates_test.cpp
  kernels/column_ranks_test.cpp
  kernels/machine_code_test.cpp
  kernels/networks_test.cpp
  kernels/runs_test.cpp
  kernels/sliding_test.cpp
  kernels/spec_test.cpp
  kernels/starter_set_test.cpp
  kernels/system_test.cpp
  kernels/window_networks_test.cpp
  kernels/worst_case_test.cpp
  support/architecture.cpp
  support/${JITSORT_BACKEND}.cpp
  tuner/check_test.cpp
  tuner/profile_test.cpp
  tuner/race_test.cpp
)

# Apart, so that the ThreadSanitizer build can stop here.
jitsort_add_tests(thread_tests test_table_reference runtime/threads_test.cpp)

jitsort_add_tests(api_tests jitsort::jitsort
  runtime/argsort_cliffs_test.cpp
  runtime/arrow_test.cpp
  runtime/autotune_test.cpp
  runtime/axis_test.cpp
  runtime/batches_test.cpp
  runtime/comparator_test.cpp
  runtime/drop_in_forms_test.cpp
  runtime/drop_in_keys_test.cpp
  runtime/drop_in_wide_test.cpp
  runtime/export_test.cpp
  runtime/filter_kernels_test.cpp
  runtime/filter_test.cpp
  runtime/inline_network_test.cpp
  runtime/merge_forms_test.cpp
  runtime/merge_test.cpp
  runtime/move_median_test.cpp
  runtime/quantiles_test.cpp
  runtime/rule_kernels_test.cpp
  runtime/select_test.cpp
  runtime/situation_test.cpp
  runtime/sort_test.cpp
  runtime/stable_test.cpp
  runtime/start_up_test.cpp
  runtime/table_test.cpp
  runtime/top_k_test.cpp
  runtime/workspace_test.cpp
)
target_link_libraries(api_tests PRIVATE test_filter_reference test_table_reference ${CMAKE_DL_LIBS})
if(JITSORT_BUILD_EXAMPLES)
  target_sources(api_tests PRIVATE examples/examples_test.cpp)
endif()
if(TARGET median_filter)
  target_sources(api_tests PRIVATE examples/median_filter_test.cpp)
  target_include_directories(api_tests SYSTEM PRIVATE ${JITSORT_STB_INCLUDE_DIR})
  target_link_libraries(api_tests PRIVATE ${JITSORT_STB_LIBRARY})
endif()
if(JITSORT_BUILD_CLI)
  jitsort_require(nlohmann_json nlohmann-json3-dev "")
  target_sources(api_tests PRIVATE runtime/cli_test.cpp)
  target_sources(internal_tests PRIVATE kernels/verify_test.cpp)
  target_link_libraries(api_tests PRIVATE nlohmann_json::nlohmann_json)
endif()

if(JITSORT_BUILD_CLI AND JITSORT_INSTALL AND NOT CMAKE_CROSSCOMPILING)
  set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/install)
  add_test(NAME Install.ProgramsAndTheReadmeBuildAgainstAMovedTree
           COMMAND ${scripts}/moved_tree.sh ${PROJECT_BINARY_DIR})
  add_test(NAME Install.AMissingPackageIsNamed COMMAND ${scripts}/missing_packages.sh)
  if(EXISTS /etc/debian_version AND asmjit_DIR MATCHES ^/usr/lib/)
    add_test(NAME Install.TheDebHasItsDependenciesAndAWholeManPage
             COMMAND ${scripts}/debian_package.sh ${PROJECT_BINARY_DIR})
    # Both write the build's install manifest.
    set_tests_properties(Install.ProgramsAndTheReadmeBuildAgainstAMovedTree
      Install.TheDebHasItsDependenciesAndAWholeManPage PROPERTIES RESOURCE_LOCK manifest)
  endif()
endif()

add_test(NAME Layers.IncludesRunOneWay COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/layers.sh)
add_test(NAME StarterSet.StaysUnderItsLimit COMMAND_EXPAND_LISTS
         COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/starter_size.sh
                 "$<FILTER:$<TARGET_OBJECTS:jitsort_starters>,INCLUDE,starter_tables>")

add_library(in_cxx17 OBJECT EXCLUDE_FROM_ALL install/strict/cxx17.cpp)  # here for the linter
target_link_libraries(in_cxx17 PRIVATE jitsort::jitsort)

add_subdirectory(hosts)
add_subdirectory(bench/model)
