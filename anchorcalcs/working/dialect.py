"""A code's own symbols and words, for the steps that it shares with other codes."""

import re
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import lru_cache
from typing import Any

from anchorcalcs.basics.text import Run

Rules = tuple[tuple[str, str], ...]
"""Patterns and their replacements, applied in order."""


@lru_cache(maxsize=2000)
def _respelt(rules: Rules, words: str) -> str:
    for pattern, replacement in rules:
        words = re.sub(pattern, replacement, words)
    return words


@dataclass(frozen=True)
class Dialect:
    symbols: Rules = ()
    words: Rules = ()

    def symbol(self, name: str) -> str:
        return _respelt(self.symbols, name) if self.symbols else name

    def worded(self, template: str) -> str:
        """For our own templates and titles, which never hold a user's text."""
        return _respelt(self.words, template) if self.words else template

    def spoken(self, content: Any) -> Any:
        """A block, or any part of one, with the symbols in its text respelt."""
        if not self.symbols:
            return content
        if isinstance(content, Run):
            return (
                content._replace(text=self.symbol(content.text))
                if content.kind == "symbol"
                else content
            )
        if type(content) is tuple:
            return tuple(map(self.spoken, content))
        if is_dataclass(content) and not isinstance(content, type):
            parts = {
                each.name: self.spoken(getattr(content, each.name)) for each in fields(content)
            }
            return replace(content, **parts)
        return content
