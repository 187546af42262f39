chirpscope_test(detect chirpscope_reports chirpscope_test_files)
target_sources(test_detect PRIVATE scenes.cpp)
add_dependencies(test_detect chirpscope-cli)

chirpscope_test(learning chirpscope_reports chirpscope_test_files)
target_sources(test_learning PRIVATE scenes.cpp)
add_dependencies(test_learning chirpscope-cli)

chirpscope_test(compare chirpscope_reports chirpscope_test_files)
target_sources(test_compare PRIVATE scenes.cpp)
add_dependencies(test_compare chirpscope-cli)

chirpscope_test(detect_window chirpscope_test_driver)
