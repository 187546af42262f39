chirpscope_test(dsp found::highway)
