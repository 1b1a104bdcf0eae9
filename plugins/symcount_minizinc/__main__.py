"""Prints the folder to put in MZN_SOLVER_PATH."""

from symcount_minizinc.configuration import solver_folder

if __name__ == "__main__":
    print(solver_folder())
