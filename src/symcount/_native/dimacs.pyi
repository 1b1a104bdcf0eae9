from array import array

from symcount.support.limits import Budget

class Scan:
    clauses: int
    highest_variable: int
    open_line: int
    last_line: int
    end_line: int
    def literals(self) -> array[int]: ...
    def other_numbers(self) -> array[int]: ...
    def other_lines(self) -> str: ...

def scan(text: str, max_variable: int, budget: Budget, /) -> Scan: ...
