chirpscope_test(exchange chirpscope_test_driver Qt6::Svg)
add_dependencies(test_exchange chirpscope-cli)
