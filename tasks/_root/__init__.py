"""What the spur and bevel root tasks share: groups of inputs, the ISO stress, the mate, notes, pictures."""
