add_library(chirpscope_events STATIC
    column_map.cpp delimited.cpp event.cpp event_rows.cpp file_bytes.cpp
    number_cells.cpp table_reader.cpp table_writer.cpp
    text_decoding.cpp)
target_link_libraries(chirpscope_events PUBLIC chirpscope_files)
