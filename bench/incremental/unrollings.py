"""Unsatisfiable formulas for core minimisation, from the calls of a bounded model checker."""


def last_query(trace: str) -> str:
    """The last solve of a trace in DIMACS: the clauses before it, and its assumptions as units."""
    clauses: list[str] = []
    assumed: list[str] = []
    known, units = 0, []
    for line in trace.splitlines():
        keyword, _, numbers = line.partition(" ")
        if keyword == "add":
            clauses.append(numbers)
        elif keyword == "assume":
            assumed += numbers.split()
        elif keyword == "solve":
            known, units = len(clauses), [f"{literal} 0" for literal in assumed]
            assumed = []
    query = clauses[:known] + units
    variables = max(abs(int(word)) for clause in query for word in clause.split())
    return "\n".join([f"p cnf {variables} {len(query)}", *query, ""])
