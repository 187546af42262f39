add_library(chirpscope_analysis STATIC
    denoise.cpp energy_distribution.cpp energy_settings.cpp
    fragility.cpp levels.cpp measurements.cpp order_statistics.cpp)
target_link_libraries(chirpscope_analysis PUBLIC chirpscope_dsp)

add_subdirectory(peaks)
add_subdirectory(detect)
add_subdirectory(learn)
add_subdirectory(compare)
