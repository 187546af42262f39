target_sources(chirpscope_views PRIVATE
    annotations.cpp background.cpp band.cpp envelope.cpp event_snr.cpp frame.cpp frame_kernels.cpp
    gabor_settings.cpp gabor_view.cpp lattice.cpp lattice_picture.cpp lattice_transform.cpp
    local_picture.cpp place_sums.cpp raster.cpp ridge.cpp segments.cpp shape.cpp smooth_picture.cpp
    steps.cpp survey.cpp window_bank.cpp window_fit.cpp window_map.cpp window_path.cpp)
target_link_libraries(chirpscope_views PRIVATE found::highway found::nlopt)
