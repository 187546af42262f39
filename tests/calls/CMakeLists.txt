# Optimised, unlike the test, because the scenes are long.
add_library(chirpscope_call_scenes STATIC scenes.cpp)
target_link_libraries(chirpscope_call_scenes PUBLIC chirpscope_tracks)

chirpscope_test(calls chirpscope_call_scenes chirpscope_tables chirpscope_test_files)
add_dependencies(test_calls chirpscope-cli)

chirpscope_test(contour_values chirpscope_tracks)
