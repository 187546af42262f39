chirpscope_test(base)
