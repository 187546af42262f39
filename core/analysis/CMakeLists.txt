add_library(chirpscope_analysis STATIC
    denoise.cpp energy_distribution.cpp energy_settings.cpp
    measurements.cpp order_statistics.cpp)
target_link_libraries(chirpscope_analysis PUBLIC chirpscope_dsp)
