add_library(chirpscope_project STATIC
    event_files.cpp labels.cpp project_file.cpp project_reader.cpp project_table.cpp project_writer.cpp
    recovery.cpp relink.cpp)
target_link_libraries(chirpscope_project PUBLIC chirpscope_audio chirpscope_events)
target_compile_definitions(chirpscope_project PRIVATE CHIRPSCOPE_VERSION="${PROJECT_VERSION}")
