"""The task `loaded-contact`: how a spur or helical pair shares its load."""
