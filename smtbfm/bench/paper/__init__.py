"""The experiments of Strichman's paper, on the solver's own elimination. See docs/paper.md."""
