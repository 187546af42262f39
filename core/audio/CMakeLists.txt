file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_audio STATIC ${sources})
set_target_properties(chirpscope_audio PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(chirpscope_audio
    PUBLIC chirpscope_dsp chirpscope_base_qt
    PRIVATE found::sndfile found::mpg123 found::ogg)
# Only its headers: ffmpeg_library.h says why.
target_include_directories(chirpscope_audio SYSTEM PRIVATE ${FFMPEG_INCLUDE_DIRS})
