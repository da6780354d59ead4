"""Runs one command under limits, measures it, and leaves none of its processes behind."""
