file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_batch STATIC ${sources})
target_link_libraries(chirpscope_batch PUBLIC chirpscope_tables)
chirpscope_compile_lightly(chirpscope_batch)
