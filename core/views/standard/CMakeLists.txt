target_sources(chirpscope_views PRIVATE
    auto_window.cpp prominence.cpp spectrum.cpp standard_view.cpp survey.cpp tile_source.cpp
    waveform.cpp)
