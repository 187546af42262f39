chirpscope_test(exchange chirpscope_test_driver)
# Another reader of SVG, to check what ours writes.
find_package(Qt6 QUIET COMPONENTS Svg)
target_link_libraries(test_exchange PRIVATE $<TARGET_NAME_IF_EXISTS:Qt6::Svg>)
add_dependencies(test_exchange chirpscope-cli)
chirpscope_test(figures chirpscope_test_driver)
