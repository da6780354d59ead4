"""Runs commands: modes, options, the scopes of names and the checking of sorts."""
