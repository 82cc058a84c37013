"""Meshes for a fillet whose curvature is a search's to choose.

A search finds whatever its mesh cannot see, such as a sharp bend just before mid-space, so these are finer
than a trochoid needs. Their counts are fixed, so that their nodes follow the fillet smoothly.
"""

from gearstudy.tasks._fem.kernel.structs import Mesh

# For the derivatives of the stress, which only steer; for the stress itself; and for the fillet found.
ROUGH = Mesh(order=3, flank=2, curve=7, root=1, rim=2, across=5, rise=0)
CLOSE = Mesh(order=4, flank=2, curve=10, root=2, rim=2, across=6, rise=2)
FINAL = Mesh(order=4, flank=3, curve=20, root=4, rim=3, across=10, rise=2)
