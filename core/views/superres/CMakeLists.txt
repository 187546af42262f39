target_sources(chirpscope_views PRIVATE
    auto_windows.cpp band_spectra.cpp block.cpp blur.cpp blur_filter.cpp confirmation.cpp
    convergent_solver.cpp coupled_solver.cpp deconvolution.cpp grain.cpp layout.cpp misfit.cpp
    mosaic.cpp noise_gauge.cpp products.cpp settings.cpp smooth_estimate.cpp smoother.cpp start.cpp
    superres_view.cpp)
target_link_libraries(chirpscope_views PRIVATE found::highway)
