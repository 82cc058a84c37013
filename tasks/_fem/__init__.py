"""Plane finite elements: elasticity, meshes, solvers and the stress along a free surface."""
