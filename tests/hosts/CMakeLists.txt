# Apart from the other tests, because they replace operator new and restrict their process.
jitsort_add_tests(host_tests jitsort::jitsort
  allocation_test.cpp code_memory_test.cpp process_test.cpp programs_test.cpp
  ../support/every_call.cpp)
target_compile_definitions(host_tests PRIVATE JITSORT_LIBRARY="$<TARGET_FILE:jitsort>")

add_executable(probe probe.c)
target_link_libraries(probe PRIVATE jitsort::jitsort)

add_executable(first_call first_call.cpp)
target_compile_options(first_call PRIVATE -O0)
target_include_directories(first_call PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(first_call PRIVATE jitsort::jitsort)

foreach(host plugin_host fork_host)
  add_executable(${host} ${host}.c)
  target_include_directories(${host} PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
  target_link_libraries(${host} PRIVATE ${CMAKE_DL_LIBS} Threads::Threads)
endforeach()

add_library(sanitized_host OBJECT EXCLUDE_FROM_ALL sanitized_host.cpp)  # here for the linter
target_link_libraries(sanitized_host PRIVATE test_reference)

add_executable(neighbour neighbour.cpp)
set_target_properties(neighbour PROPERTIES ENABLE_EXPORTS ON)
target_compile_options(neighbour PRIVATE -O0)
target_include_directories(neighbour PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(neighbour PRIVATE jitsort::jitsort asmjit::asmjit spdlog::spdlog)
add_dependencies(host_tests probe first_call plugin_host fork_host neighbour)

if(JITSORT_BUILD_CLI AND NOT CMAKE_CROSSCOMPILING)
  add_library(spoiler MODULE spoiler.c)
  target_include_directories(spoiler PRIVATE ${PROJECT_SOURCE_DIR}/runtime/include)
  target_compile_definitions(host_tests PRIVATE JITSORT_SPOILER="$<TARGET_FILE:spoiler>")
  add_dependencies(host_tests spoiler jitsort_cli)
  add_test(NAME Verify.EveryNetworkSortsEveryZeroOneInput COMMAND jitsort_cli verify)
  set_tests_properties(Verify.EveryNetworkSortsEveryZeroOneInput PROPERTIES PROCESSORS 2)
endif()
