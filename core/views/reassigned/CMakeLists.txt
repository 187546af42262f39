target_sources(chirpscope_views PRIVATE reassigned_view.cpp reassignment.cpp)
