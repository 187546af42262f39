file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_tracks STATIC ${sources})
target_link_libraries(chirpscope_tracks PUBLIC chirpscope_dsp)
