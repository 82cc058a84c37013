"""How a task declares its inputs, outputs, limits and views, and how a call is checked."""
