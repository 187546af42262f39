target_sources(chirpscope_files PRIVATE file_names.cpp)
