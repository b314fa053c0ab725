jitsort_add_layer(jitsort_tuner STATIC
  check.cpp
  profile/profile.cpp
  race.cpp
  tuner.cpp
)
target_link_libraries(jitsort_tuner PUBLIC jitsort_kernels)
