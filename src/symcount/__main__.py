"""`python -m symcount` is the `symcount` command."""

import sys

from symcount.cli import main

if __name__ == "__main__":
    sys.exit(main())
