"""The root fillet of an external spur gear. Inside, lengths are in modules and angles in radians."""
