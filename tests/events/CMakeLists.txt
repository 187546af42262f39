chirpscope_test(tables chirpscope_events chirpscope_test_files PkgConfig::MINIZIP)
target_sources(test_tables PRIVATE workbooks.cpp)
