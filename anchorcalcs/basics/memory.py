"""Garbage collection for processes that are ours alone."""

import gc


def collect_rarely() -> None:
    """Imports and load tables make many objects and few cycles, so the default only costs time."""
    gc.set_threshold(1_000_000, 20, 20)
