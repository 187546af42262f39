file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_document STATIC ${sources})
target_link_libraries(chirpscope_document PUBLIC chirpscope_base_qt)
