lib_sources = []
