"""The assertion stack, and the pipeline of stages that decides it."""
