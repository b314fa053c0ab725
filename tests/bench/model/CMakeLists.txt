add_executable(jitsort_candidates EXCLUDE_FROM_ALL candidates.cpp)
target_link_libraries(jitsort_candidates PRIVATE jitsort_kernels)

find_program(JITSORT_PYTHON python3)
if(JITSORT_PYTHON AND NOT CMAKE_CROSSCOMPILING)
  add_test(NAME Model.ReadsListingsAndFindsLimits WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/tests/bench
           COMMAND ${JITSORT_PYTHON} -B -m unittest model.test_model)
endif()
