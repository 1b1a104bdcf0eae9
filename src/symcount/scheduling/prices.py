"""What each step of an engine takes, in seconds on one core.

An engine estimates its cost by counting steps and multiplying by these prices, so its choice never
depends on the clock. `python -m benchmarks.fit_prices` fits them to measurements.
"""

# Permanents, by Glynn's formula.
GLYNN_CALL = 6e-4  # a call of the kernel for residues
GLYNN_SUM = 0.08e-9  # a column's sum in a term
GLYNN_FACTOR = 0.33e-9  # a modular product in a term
GLYNN_REMAINDER = 100e-9  # a pair of moduli in the reconstruction
GLYNN_SIEVE_CALL = 1e-3  # a call of the sieve
GLYNN_SIEVE_TEST = 0.004e-9  # a column of a term that is sieved
GLYNN_SIEVE_FACTOR = 0.7e-9  # a factor of a term that survives
GLYNN_BIG_TERM = 1e-6  # a term in big integers
GLYNN_BIG_FACTOR = 150e-9  # a factor of such a term
GLYNN_BIG_DIGIT = 1e-9  # a product of two of its digits
REPEATED_SUMMAND = 300e-9  # what a choice of a row adds to a column, for a modulus
REPEATED_RESIDUE = 0.2e-9  # a modular product in a term over multiplicities
FLOATING_REAL = 0.04e-9  # a product in a term in floating point
FLOATING_COMPLEX = 0.13e-9  # the same, with complex entries

# Permanents, by other engines.
RYSER_CALL = 1e-4  # a modulus
RYSER_FACTOR = 30e-9  # a factor of a term
BASE_SPARSE_PRODUCT = 1e-7  # a product of two coefficients
TENSOR_JOIN = 15e-6  # setting up a join; the kernel prices its cells
MINORS_GLYNN_FACTOR = 2e-9  # a factor of a term, in both passes
MINORS_GLYNN_RESIDUE = 3e-6  # a residue of a minor
MINORS_SPARSE_TERM = 1e-7  # a coefficient of a distinct minor
REJECTION_ROW = 3e-8  # a row of a trial
REJECTION_ENTRY = 2e-10  # a place in it

# The item sweep, for permanents and covers.
SWEEP_LAYER = 8e-6  # a layer
SWEEP_TEST = 1e-9  # testing an option on a state
SWEEP_RECORD = 9e-9  # a state that is written
SWEEP_WORD = 4e-9  # a word of its count

# Planar matchings, for permanents and covers.
PLANAR_VERTEX = 2e-6  # a vertex, for a batch of primes
PLANAR_FILL = 1.2e-8  # an update in that batch, of about m^2 / n^0.5 for m edges
PLANAR_RESIDUE = 1e-7  # a weight modulo a prime, or a pair of primes in the reconstruction

# Covers.
BITSET_WORK = 1e-9  # a unit of the work that the probes forecast
COVER_ENTRY = 3e-6  # an item of an option, to price the general engines and start their attempts
ORBITS_ENTRY = 5e-7  # an item of an option, when a branch is made
ORBITS_PROBES = 0.01  # the longest that the probes of a branch take
SUBSETS_START = 0.1  # the import of NumPy
SUBSETS_STEP = 6e-10  # one of 2^n n^2
SIDE_CLAUSES_OPTION = 2e-5  # an option of a term
SURJECTIONS_COLUMN = 3e-7  # a column of a term

# Labellings.
IDEALS_MOVE = 25e-9  # a move, beside its words
IDEALS_WORD = 3e-9  # a word of a move's count
IDEALS_SCAN = 1e-9  # an element of a state
MEMO_IDEALS_LOOKUP = 8e-8  # a move from a connected set
MEMO_IDEALS_WORD = 4.5e-9  # a word of a product
TREES_ARC = 1e-5  # an arc of a spanning tree
TREES_TERM = 2e-7  # a coefficient of its polynomial
TREES_DIGIT = 5e-11  # a digit of a coefficient

# Paths.
PATH_FRONTIER_VERTEX = 5e-6  # a layer
PATH_FRONTIER_MOVE = 25e-9  # a successor of a state
PATH_FRONTIER_PRUNING = 150e-9  # the same, with pruning by length
PATH_FRONTIER_TERM = 2e-9  # a length in a successor's count
PATH_FRONTIER_DIGIT = 0.04e-9  # what each vertex adds to a successor's count
PATH_FRONTIER_PRODUCT = 1e-9  # a word of a count times a word of a long weight
PATH_GRID_WORD = 1e-9  # a word of a count, at a vertex
PATH_GRID_CUT = 2e-9  # a cut, at a vertex
PATH_HALVES_GROWING = 15e-9  # a half that is grown
PATH_HALVES_VERTEX = 0.15e-9  # what each vertex of the graph adds to that
PATH_HALVES_MEETING = 200e-9  # a half that meets others
PATH_TREE_BAG = 2e-5  # a vertex that is eliminated
PATH_TREE_PAIR = 100e-9  # a pair of rows that fit together
PATH_TREE_LIMB = 1e-9  # a limb in a product of two coefficients
ACYCLIC_ARC = 1e-6  # an arc

# Searches for an order or a tree. These set the effort of a search, and are in no job's cost.
ORDER_TRY = 2e-4  # a try
ORDER_STEP = 1e-6  # a step of pricing its result
ORDER_MOVE = 700e-9  # a vertex in a round of annealing
ORDER_PAIR = 1e-9  # a pair of its neighbours
ORDER_STRAIGHT = 4e-5  # an edge, in trying the straight orders
ANNEALING_ENTRY = 30e-9  # an entry in a round of annealing a tree
ANNEALING_ROW = 0.2e-9  # what each row adds to that
