import gc

# For pytest and for the tests' servers. A request's garbage is cheapest to collect while it is still in the processor's
# cache. A full collection finds little, so it is rare.
gc.set_threshold(2000, 10, 100)
