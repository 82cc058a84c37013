"""The root of a straight bevel gear, as a solid: `bevel-root-stress` and `bevel-root-optimize`."""
