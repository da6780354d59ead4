"""One module for each command: `add_arguments` declares its flags, and `main` carries it out.

`main` imports what it needs, so that `--help` and `generate` work without the extra `bench`.
"""
