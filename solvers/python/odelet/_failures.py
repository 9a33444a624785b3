"""The library's statuses and messages, in the words of a Python user."""

import re

STOPPED = 1
BAD_ARGUMENT = -1
NO_MEMORY = -2
OUT_OF_RANGE = -3
NOT_FINITE = -5
DIVERGENT = -13


class AccuracyWarning(UserWarning):
    """A value may be much further from the truth than the tolerance."""


def reworded(message: str, undefined_by: Exception | None = None, variable: str = "t") -> str:
    message = re.sub(r"\bx(?= = [-\di])", variable, message)
    message = message.replace("odelet_set_work_limit", "`work_limit`")
    message = message.replace("write f as a model", "write it with np.where, and use odelet.trace")
    if undefined_by is not None:
        message += f" (f raised {type(undefined_by).__name__}: {undefined_by})"
    return message
