# Each method is a folder that adds its own sources to this library.
add_library(chirpscope_views STATIC registry.cpp sharpness.cpp tf_image.cpp)
target_link_libraries(chirpscope_views PUBLIC chirpscope_dsp)

add_subdirectory(standard)
add_subdirectory(superres)
add_subdirectory(gabor)
add_subdirectory(reassigned)
