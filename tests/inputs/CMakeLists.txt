chirpscope_test(compressed chirpscope_test_files)
chirpscope_test(other_tools chirpscope_tables chirpscope_test_files)
chirpscope_test(surroundings chirpscope_tables chirpscope_test_files)
# It stands in for some of the system's functions, also where Qt calls them.
set_target_properties(test_surroundings PROPERTIES ENABLE_EXPORTS ON)
foreach(name compressed other_tools surroundings)
    add_dependencies(test_${name} chirpscope-cli)
endforeach()
