jitsort_add_layer(jitsort_tuner
  candidates.cpp
  check.cpp
  profile.cpp
  race.cpp
  slots.cpp
  text_file.cpp
  trial.cpp
  tuner.cpp
)
# It fills words and reads them as items.
set_source_files_properties(check.cpp PROPERTIES COMPILE_FLAGS -fno-strict-aliasing)
target_link_libraries(jitsort_tuner PUBLIC jitsort_kernels)
