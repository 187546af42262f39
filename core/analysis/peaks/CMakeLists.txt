add_library(chirpscope_peaks STATIC
    approaches.cpp inspection.cpp noise_slopes.cpp peak_finder.cpp peak_settings.cpp
    slope_descriptor.cpp tonality.cpp)
target_link_libraries(chirpscope_peaks PUBLIC chirpscope_dsp)
