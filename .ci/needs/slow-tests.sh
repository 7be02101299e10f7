# Tests that take many issues through whole runs of waves.
export SOUNDING_SLOW_TESTS=1
