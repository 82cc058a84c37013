"""The driver: hands out points and records the rows."""
