# Tests that drive a browser, a whole server or whole runs of waves.
export SOUNDING_SLOW_TESTS=1
