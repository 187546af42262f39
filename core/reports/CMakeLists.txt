add_library(chirpscope_reports STATIC
    measured_table.cpp npy_file.cpp snr_columns.cpp)
target_link_libraries(chirpscope_reports
    PUBLIC chirpscope_analysis chirpscope_audio chirpscope_events chirpscope_views)
