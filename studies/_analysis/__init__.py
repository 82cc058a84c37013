"""From stored rows to answers: the best design, the Pareto front, and what went wrong."""
