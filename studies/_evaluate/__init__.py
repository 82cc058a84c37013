"""From point numbers to rows. This runs on the workers."""
