"""A task given as a Python function, as something that can be recognised again and sent to workers."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from gearstudy.studies._user_code.fingerprint import Fingerprint, is_users
from gearstudy.studies._user_code.user_task import as_task
from gearstudy.tasks._declare.errors import InputError
from gearstudy.tasks._declare.task import Task


@dataclass(frozen=True)
class FunctionTask:
    function: Callable[..., Any]

    @cached_property
    def fingerprint(self) -> Fingerprint:
        """As the function was when this was first asked for, which is before any evaluation."""
        return Fingerprint(self.function)

    @property
    def revision(self) -> str:
        return self.fingerprint.revision

    def load(self) -> Task[Any, Any]:
        return as_task(self.function)

    def __reduce__(self) -> tuple[Any, ...]:
        """The user's own modules travel by value, as a worker's node may not have them."""
        from ray import cloudpickle

        registered = cloudpickle.list_registry_pickle_by_value()
        own = [
            m for name, m in list(sys.modules.items()) if is_users(m) and m.__name__ == name not in registered
        ]
        try:
            for module in own:
                cloudpickle.register_pickle_by_value(module)
            return _restore, (cloudpickle.dumps(self.function),)
        except Exception as error:
            raise InputError(
                f"The task cannot be sent to the workers: {error}. Create that object inside the function, "
                'put the function in a file (task = "model.py:function"), or use workers=0.'
            ) from None
        finally:
            for module in own:
                cloudpickle.unregister_pickle_by_value(module)


def _restore(pickled: bytes) -> FunctionTask:
    import pickle

    return FunctionTask(pickle.loads(pickled))
