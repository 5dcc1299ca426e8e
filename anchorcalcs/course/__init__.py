"""What the lessons use: pictures, things to move, and exercises. Each is asked for by name."""

from collections.abc import Mapping
from functools import partial
from typing import Any, TypeVar

from anchorcalcs.basics.errors import InputError
from anchorcalcs.course import further, pictures, playgrounds, working_cell
from anchorcalcs.course.brief import Brief
from anchorcalcs.course.editions import edition_named
from anchorcalcs.course.exercises import Exercise
from anchorcalcs.course.explorer import Explorer
from anchorcalcs.course.planted import FlawedCalculation
from anchorcalcs.render.section import Section

__all__ = ["Brief", "FlawedCalculation", "exercise", "explore", "picture"]

_Named = TypeVar("_Named")


def _named(name: str, known: Mapping[str, _Named]) -> _Named:
    if name not in known:
        raise InputError(f"{name!r} is not known; use one of: {', '.join(known)}")
    return known[name]


def picture(name: str) -> Section:
    return Section([_named(name, pictures.PICTURES | further.PICTURES)()])


def explore(name: str) -> Explorer:
    """Controls to move, and the calculation that follows them."""
    return _named(name, playgrounds.PLAYGROUNDS | further.PLAYGROUNDS)()


def exercise(name: str, seed: int = 0, edition: int | str | None = None) -> Exercise:
    """A question with `check` and `solution`. Another seed gives other numbers.

    It is worded as in that `edition` of the problem sheets, by default the latest.
    """
    chosen = edition_named(edition)
    known = {each: partial(chosen.exercise, each) for each in chosen.problems}
    known |= {each: partial(Exercise.drawn, problem) for each, problem in further.PROBLEMS.items()}
    return _named(name, known)(seed)


def load_ipython_extension(shell: Any) -> None:
    """`%load_ext anchorcalcs.course` brings `%%working`."""

    def working(line: str, cell: str) -> object:
        """Run, typeset and mark a working, as `%%working NAME` for the exercise NAME."""
        return working_cell.run(line.partition("#")[0].strip(), cell, shell)

    shell.register_magic_function(working, "cell")
