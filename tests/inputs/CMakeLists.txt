chirpscope_test(compressed chirpscope_test_files)
add_dependencies(test_compressed chirpscope-cli)
chirpscope_test(lost_sound chirpscope_test_files)
chirpscope_test(other_tools chirpscope_tables chirpscope_test_files)
add_dependencies(test_other_tools chirpscope-cli)

# It stands in for some of Linux's functions, also where Qt calls them.
if(LINUX)
    chirpscope_test(surroundings chirpscope_tables chirpscope_test_files)
    set_target_properties(test_surroundings PROPERTIES ENABLE_EXPORTS ON)
    add_dependencies(test_surroundings chirpscope-cli)
endif()
