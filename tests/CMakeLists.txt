jitsort_require(GTest libgtest-dev "Or configure with -DBUILD_TESTING=OFF.")
include(GoogleTest)

add_library(test_support STATIC support/reference.cpp)
target_include_directories(test_support PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/runtime/include)
target_link_libraries(test_support PUBLIC GTest::gtest GTest::gtest_main)

function(jitsort_add_tests name library)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE test_support ${library})
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT 600)
endfunction()

jitsort_add_tests(internal_tests jitsort_tuner
  kernels/candidates_test.cpp
  kernels/networks_test.cpp
)
