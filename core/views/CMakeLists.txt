# Each method is a folder that adds its own sources to this library.
add_library(chirpscope_views STATIC line_width.cpp registry.cpp sharpness.cpp tf_image.cpp)
target_link_libraries(chirpscope_views PUBLIC chirpscope_dsp)

add_subdirectory(standard)
add_subdirectory(superres)
add_subdirectory(gabor)
add_subdirectory(reassigned)

# Highway includes each of these in itself.
set_source_files_properties(gabor/frame_kernels.cpp superres/products.cpp
    PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# A method's private names must not meet another's.
get_target_property(sources chirpscope_views SOURCES)
foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME method)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${method}view")
endforeach()
set_target_properties(chirpscope_views PROPERTIES UNITY_BUILD_MODE GROUP)
