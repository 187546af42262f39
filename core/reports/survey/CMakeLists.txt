file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_survey STATIC ${sources})
target_link_libraries(chirpscope_survey PUBLIC chirpscope_tables)
