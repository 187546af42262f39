file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_calls STATIC ${sources})
target_link_libraries(chirpscope_calls PUBLIC chirpscope_tracks)
