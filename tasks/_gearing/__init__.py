"""What several tasks need, once: involute geometry, elasticity and whole-gear outlines."""
