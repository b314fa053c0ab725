jitsort_add_layer(jitsort_tuner STATIC
  candidates.cpp
  check.cpp
  profile.cpp
  race.cpp
  slots.cpp
  text_file.cpp
  trial.cpp
  tuner.cpp
)
target_link_libraries(jitsort_tuner PUBLIC jitsort_kernels)
