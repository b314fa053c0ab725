jitsort_require(CLI11 libcli11-dev "")

add_executable(jitsort_paper
  base_cases.cpp ips4o.cpp main.cpp meter.cpp page.cpp plots.cpp sections.cpp small_arrays.cpp
  variants.cpp ../workload.cpp)
# Two batches, for a quick build. The second times nothing.
set_target_properties(jitsort_paper PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
set_source_files_properties(base_cases.cpp ips4o.cpp meter.cpp small_arrays.cpp variants.cpp
                            PROPERTIES UNITY_GROUP timed)
set_source_files_properties(main.cpp page.cpp plots.cpp sections.cpp PROPERTIES UNITY_GROUP report)
set_source_files_properties(
  ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/jitsort_paper.dir/Unity/unity_report_cxx.cxx
  PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(jitsort_paper PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(jitsort_paper PRIVATE jitsort::jitsort CLI11::CLI11 ${CMAKE_DL_LIBS} Threads::Threads)

if(BUILD_TESTING)
  add_test(NAME Paper.RunsEveryExperimentAndWritesItsReport
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check.sh $<TARGET_FILE:jitsort_paper>)
endif()
