"""The compiled kernel: its C source in `src/`, its build, and the means to call it."""
