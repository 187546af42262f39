chirpscope_test(dsp PkgConfig::HIGHWAY)
