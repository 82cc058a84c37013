"""A single-mesh spur reducer as one system: wheels, shafts and four bearings."""
