add_executable(jitsort_paper
  base_cases.cpp ips4o.cpp main.cpp meter.cpp page.cpp plots.cpp sections.cpp small_arrays.cpp
  variants.cpp ../workload.cpp)
# These time nothing.
set_source_files_properties(main.cpp page.cpp plots.cpp sections.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(jitsort_paper PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(jitsort_paper PRIVATE jitsort::jitsort CLI11::CLI11 ${CMAKE_DL_LIBS} Threads::Threads)
