"""CaDiCaL, and the interface through which it consults theories. It knows none of them."""
