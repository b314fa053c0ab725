jitsort_add_layer(jitsort_tuner
  candidates.cpp
  check.cpp
  profile.cpp
  race.cpp
  slots.cpp
  text_file.cpp
  tuner.cpp
)
target_link_libraries(jitsort_tuner PUBLIC jitsort_kernels)
