"""Arrays in, arrays out. Lengths are metres, x east and y north; a wind is named by where it comes from."""
