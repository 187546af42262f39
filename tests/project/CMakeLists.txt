chirpscope_test(project chirpscope_tables chirpscope_test_files)

# The Windows build has no source of RapidCheck, and Homebrew lacks it.
if(NOT CMAKE_CROSSCOMPILING AND NOT APPLE)
    find_package(rapidcheck REQUIRED)
    chirpscope_test(round_trips chirpscope_tables rapidcheck)
endif()
