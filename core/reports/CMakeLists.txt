add_library(chirpscope_reports STATIC
    detected_events.cpp measure_options.cpp measured_table.cpp methods_text.cpp npy_file.cpp
    optional_columns.cpp peak_table.cpp)
target_link_libraries(chirpscope_reports
    PUBLIC chirpscope_analysis chirpscope_audio chirpscope_detect chirpscope_events chirpscope_views)
target_compile_definitions(chirpscope_reports PRIVATE CHIRPSCOPE_VERSION="${PROJECT_VERSION}")
