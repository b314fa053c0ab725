set(way_out "Or configure with -DJITSORT_BUILD_CLI=OFF.")
jitsort_require(CLI11 libcli11-dev "${way_out}")
jitsort_require(nlohmann_json nlohmann-json3-dev "${way_out}")

add_executable(jitsort_cli bench.cpp inspect.cpp main.cpp table.cpp tune.cpp)
set_target_properties(jitsort_cli PROPERTIES OUTPUT_NAME jitsort)
# Only bench.cpp times anything; the rest is mostly large headers.
set_source_files_properties(inspect.cpp main.cpp table.cpp tune.cpp PROPERTIES COMPILE_OPTIONS -O0)
target_include_directories(jitsort_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(jitsort_cli PRIVATE jitsort::jitsort CLI11::CLI11 nlohmann_json::nlohmann_json)
