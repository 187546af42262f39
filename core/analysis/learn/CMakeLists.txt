file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_learn STATIC ${sources})
target_link_libraries(chirpscope_learn PUBLIC chirpscope_detect PRIVATE found::nlopt)
