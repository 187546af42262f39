chirpscope_test(manual chirpscope_test_driver)

chirpscope_test(commands chirpscope_test_files)
target_compile_definitions(test_commands PRIVATE MANUAL_DIR="${drive}${PROJECT_SOURCE_DIR}/docs")
add_dependencies(test_commands chirpscope chirpscope-cli)
