target_sources(chirpscope_render PRIVATE
    figure_file.cpp figure_marks.cpp figure_painter.cpp figure_sides.cpp)
