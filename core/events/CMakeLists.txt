add_library(chirpscope_events STATIC
    cell_grid.cpp column_map.cpp delimited.cpp event.cpp event_rows.cpp file_bytes.cpp file_sharing.cpp
    number_cells.cpp sonic_visualiser.cpp table_layout.cpp table_reader.cpp text_decoding.cpp
    xml_stream.cpp
    export_columns.cpp plain_table.cpp table_writer.cpp textgrid_reader.cpp textgrid_writer.cpp
    xlsx_formats.cpp xlsx_library.cpp xlsx_reader.cpp xlsx_writer.cpp zip_archive.cpp)
target_link_libraries(chirpscope_events PUBLIC chirpscope_files PRIVATE PkgConfig::MINIZIP)
target_include_directories(chirpscope_events SYSTEM PRIVATE ${XLSXWRITER_INCLUDE_DIRS})
