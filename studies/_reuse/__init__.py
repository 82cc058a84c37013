"""`run --reuse`: the rows of earlier studies as a cache of evaluations."""
