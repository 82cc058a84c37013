"""The Ray actor that runs the work."""

from typing import Any

import ray
from ray.util.scheduling_strategies import NodeAffinitySchedulingStrategy


def worker_class() -> Any:
    # Defined in here so that Ray sends the class itself: a node with another gearstudy, or none, can then
    # still say so. It may use nothing of this module's.
    class Worker:
        def start(
            self, version: str, setup: bytes, environment: dict[str, str]
        ) -> tuple[str, str, str | None]:
            """Returns the node's id and name, and why it cannot work, if it cannot."""
            import os
            import pickle
            import socket
            import sys
            from importlib import metadata

            import ray

            os.environ.update(environment)
            sys.dont_write_bytecode = True
            host, node_id = socket.gethostname(), ray.get_runtime_context().get_node_id()
            node = f"{host} ({ray.util.get_node_ip_address()}, node id {node_id})"
            try:
                found = f"gearstudy {metadata.version('gearstudy')}"
            except metadata.PackageNotFoundError:
                found = "no gearstudy"
            if found != f"gearstudy {version}":
                return (
                    node_id,
                    node,
                    f"It has {found}, and the driver has {version}. Install one version on every node.",
                )
            try:
                from threadpoolctl import threadpool_limits

                self.work = pickle.loads(setup)(f"{host}:{node_id[:8]}:{os.getpid()}")
                threadpool_limits(1)
            except Exception as error:
                return node_id, node, f"It cannot load the task: {error}"
            return node_id, node, None

        def ping(self) -> None:
            pass

        def run(self, call: bytes) -> Any:
            """Bytes cost the driver least. A large reply is left to Ray, which passes it with no copy."""
            import pickle
            import time

            start = time.perf_counter()
            reply = self.work(*pickle.loads(call))
            answer = reply, time.perf_counter() - start
            return pickle.dumps(answer, 5) if reply.size < 100_000 else answer

    return ray.remote(num_cpus=1, max_restarts=0, scheduling_strategy="SPREAD", enable_task_events=False)(
        Worker
    )


def probe_node(node: str) -> Any:
    """A reference that gives True if the node can still run anything, and raises once it is known dead."""
    here = NodeAffinitySchedulingStrategy(node, soft=False)
    # With `max_calls` its process ends at once, and holds no memory.
    return ray.remote(num_cpus=0, max_calls=1, max_retries=0, scheduling_strategy=here)(lambda: True).remote()
