chirpscope_test(programs chirpscope_test_files Qt6::Gui)
add_dependencies(test_programs chirpscope chirpscope-cli)
