"""Arrays of characters, and of what is found in them."""

from typing import Any, TypeAlias

import numpy as np

Bytes: TypeAlias = np.ndarray[Any, np.dtype[np.uint8]]
Whole: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
Mask: TypeAlias = np.ndarray[Any, np.dtype[np.bool_]]


def is_among(signs: Bytes, choices: bytes) -> Mask:
    found = np.zeros(signs.shape, bool)
    for choice in choices:
        found |= signs == choice
    return found
