"""The speed targets. Each is a ratio to a peer within one run, so it suits any machine."""
