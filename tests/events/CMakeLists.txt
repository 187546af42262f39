chirpscope_test(tables chirpscope_tables chirpscope_test_files found::minizip)
target_sources(test_tables PRIVATE workbooks.cpp)
chirpscope_test(table_writers chirpscope_tables chirpscope_test_files found::minizip)
target_sources(test_table_writers PRIVATE workbooks.cpp)
