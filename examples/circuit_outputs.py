"""Finds how often a configurable circuit gives 1 on random inputs, for all its wirings at once.

The circuit is a row of NAND gates. Configuration bits choose each gate's two inputs among the four
latest signals, and the last gate is the output.
"""

from dd import autoref

import symcount

INPUTS = [f"x{i}" for i in range(4)]
GATES = 4
WIRING = [f"gate{gate}_{pin}{bit}" for gate in range(GATES) for pin in "ab" for bit in (0, 1)]


def choose(bdd, pin, signals):
    low, high = bdd.var(f"{pin}0"), bdd.var(f"{pin}1")
    return bdd.ite(high, bdd.ite(low, signals[3], signals[2]), bdd.ite(low, signals[1], signals[0]))


def output(bdd):
    signals = [bdd.var(name) for name in INPUTS]
    for gate in range(GATES):
        first, second = (choose(bdd, f"gate{gate}_{pin}", signals[-4:]) for pin in "ab")
        signals.append(~(first & second))
    return signals[-1]


def main():
    bdd = autoref.BDD()
    bdd.declare(*INPUTS, *WIRING)
    ones = symcount.count_by(output(bdd), by=WIRING, over=INPUTS)
    for count, wirings in sorted(ones.histogram().items()):
        print(f"1 on {count} of {2 ** len(INPUTS)} inputs: {wirings} wirings")
    rarest = bdd.pick(ones.argmin(), care_vars=set(WIRING))
    print("a wiring with the fewest:", "".join(str(int(rarest[name])) for name in WIRING))


if __name__ == "__main__":
    main()
