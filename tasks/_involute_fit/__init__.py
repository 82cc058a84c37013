"""A spline that stands in for the involute flank, and how far it is from the true one."""
