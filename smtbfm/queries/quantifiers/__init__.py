"""Quantifiers over Real and Bool: deciding them, and eliminating them.

| file                | its job                                                          |
| ------------------- | ---------------------------------------------------------------- |
| `abstraction.py`    | puts a Boolean proxy in the place of each quantifier             |
| `implicant.py`      | the literals on which a model's truth rests                      |
| `projection.py`     | projects those: exactly, or only around the model                |
| `polytopes.py`      | projects exactly onto few dimensions, by the convex hull method  |
| `game.py`           | decides any alternation, with one solver for each quantifier     |
| `stack.py`          | plays that game for a whole assertion stack, check after check   |
| `elimination.py`    | covers a quantifier by projections                               |
| `facets.py`         | removes the redundant constraints of a polyhedron                |
| `simplification.py` | removes those of any formula                                     |
"""
