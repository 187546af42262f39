chirpscope_test(tracks chirpscope_reports chirpscope_test_files)
target_sources(test_tracks PRIVATE scenes.cpp)
add_dependencies(test_tracks chirpscope-cli)

chirpscope_test(track_window chirpscope_test_driver)
target_sources(test_track_window PRIVATE scenes.cpp)
