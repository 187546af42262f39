chirpscope_test(tables chirpscope_tables chirpscope_test_files PkgConfig::MINIZIP)
target_sources(test_tables PRIVATE workbooks.cpp)
