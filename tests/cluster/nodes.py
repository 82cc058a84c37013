"""Adds nodes to a test's cluster."""


def add_node(cluster, **options):
    """Ray gives a node a fixed time to start, which a busy machine can miss."""
    for _ in range(2):
        try:
            return cluster.add_node(**options)
        except Exception as error:
            if "timed out" not in str(error).lower():
                raise
    return cluster.add_node(**options)
