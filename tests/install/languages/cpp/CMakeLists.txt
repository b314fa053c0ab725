enable_language(CXX)
add_executable(in_cpp ${CMAKE_CURRENT_LIST_DIR}/../../../../examples/minimal.cpp)
target_link_libraries(in_cpp PRIVATE jitsort::jitsort)
