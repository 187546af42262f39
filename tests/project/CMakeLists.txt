chirpscope_test(project chirpscope_tables chirpscope_test_files)

# The Windows build has no source of RapidCheck.
if(NOT CMAKE_CROSSCOMPILING)
    find_package(rapidcheck REQUIRED)
    chirpscope_test(round_trips chirpscope_tables rapidcheck)
endif()
