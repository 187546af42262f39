add_library(chirpscope_compare STATIC arrange.cpp compare.cpp contour_match.cpp picture_match.cpp)
target_link_libraries(chirpscope_compare PUBLIC chirpscope_analysis)
