"""The figures that Ofer Strichman reports in "Deciding Disjunctive Linear Arithmetic with SAT".

They are seconds on a 1.5 GHz Athlon. `*` is over two hours. Rows are variables and columns clauses.
"""

SIZES = range(10, 151, 20)

CNF_SECONDS = """
<1  0.2 0.2 1.1 56   103 208  254
<1  0.1 0.2 2.5 61.1 68  618  *
0.1 0.1 0.2 0.3 4.9  8   173  893
0.1 0.2 0.2 0.4 13.4 108 *    *
0.2 0.2 0.3 0.3 0.5  1   14   181
0.3 0.3 0.5 8.2 396  594 *    *
0.3 0.3 0.4 0.7 2.9  195 2658 *
0.2 0.3 0.5 0.8 18.4 334 1227 *
"""

STRUCTURE_SECONDS_WITHOUT_MATRIX = """
<1 <1  0.1 0.5 2.4 2.8   385.0 719.8
<1 <1  0.1 0.7 0.3 174.2 534.4 672.0
<1 <1  0.2 1.6 3.9 114.3 393.3 696.0
<1 <1  0.2 4.2 1.2 10.2  542.3 446.1
<1 0.1 0.1 0.4 0.6 285.2 103.4 425.4
<1 0.1 0.2 0.7 0.3 8.27  107.4 171.0
<1 0.1 0.2 0.7 0.7 1.37  13.8  166.6
<1 0.1 0.2 0.3 0.5 0.55  0.7   0.8
"""

# The slowest time of the paper's tool on each kind of problem in its third table.
SLOWEST_SECONDS = {"hardware": "<1", "scheduling": "90", "timed automaton": "<1", "equalities": "*"}
