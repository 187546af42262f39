# QCustomPlot comes as two files with no build of its own.
cmake_minimum_required(VERSION 3.25)
project(QCustomPlot CXX)
find_package(Qt6 REQUIRED COMPONENTS Widgets PrintSupport)
add_library(qcustomplot STATIC qcustomplot.cpp qcustomplot.h)
set_target_properties(qcustomplot PROPERTIES AUTOMOC ON COMPILE_OPTIONS -O1)
target_link_libraries(qcustomplot Qt6::Widgets Qt6::PrintSupport)
install(TARGETS qcustomplot)
install(FILES qcustomplot.h TYPE INCLUDE)
