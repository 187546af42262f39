add_library(chirpscope_playback STATIC band_reader.cpp renderer.cpp settings.cpp)
target_link_libraries(chirpscope_playback PUBLIC chirpscope_dsp PRIVATE found::soxr)
