chirpscope_add_folders()
