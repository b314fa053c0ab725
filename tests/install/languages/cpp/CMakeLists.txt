enable_language(CXX)
add_executable(in_cpp ${CMAKE_CURRENT_LIST_DIR}/../../../../examples/minimal.cpp)
target_link_libraries(in_cpp PRIVATE jitsort::jitsort)

add_executable(in_cxx17 EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/../../strict/cxx17.cpp)
set_target_properties(in_cxx17 PROPERTIES JITSORT_ALLOW_CXX17 ON CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_link_libraries(in_cxx17 PRIVATE jitsort::jitsort)
