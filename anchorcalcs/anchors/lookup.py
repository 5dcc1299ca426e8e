"""Find the catalogue's tables by product, material, size or part."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from anchorcalcs.anchors.file_figures import source_of
from anchorcalcs.basics.displayed import Displayed
from anchorcalcs.basics.errors import InputError
from anchorcalcs.basics.units import settled
from anchorcalcs.catalogue import products
from anchorcalcs.catalogue.tables import Figure, Row, Table, table, table_names
from anchorcalcs.project.anchor_figures import STATES, Spec
from anchorcalcs.project.consistency import named_part
from anchorcalcs.project.files import read_bytes
from anchorcalcs.project.loading import read_anchor_file
from anchorcalcs.project.models import Anchor
from anchorcalcs.project.names import parse_part, parse_size

_VERSIONS = {"zinc": "zinc", "A4": "stainless", "HCR": "hcr"}
_FIGURES_ABREAST = 7
_MASONRY_WORDS = ("masonry", "brick", "block", *products.MASONRY)


@dataclass(frozen=True)
class Entries(Displayed):
    """The matching rows of the catalogue's tables."""

    tables: tuple[Table, ...]

    def to_dict(self) -> dict[str, Any]:
        def cell(figure: Figure) -> dict[str, Any]:
            found = {"value": figure.value, "printed": figure.printed, "unit": figure.kind.unit}
            return found | {"ruling": figure.source.ruling or None}

        def rows(each: Table) -> dict[str, Any]:
            return {key: {s: cell(f) for s, f in row.items()} for key, row in each.rows.items()}

        return {"tables": [{"source": str(t.source), "rows": rows(t)} for t in self.tables]}


def overview() -> list[tuple[str, ...]]:
    rows: list[tuple[str, ...]] = [("Product", "Material", "Sizes")]
    for product, material in products.SHEETS:
        flanged = [f"{size}{products.FLANGED}" for size in products.sizes(product, material, True)]
        rows.append((product, material, ", ".join(products.stocked(product, material) + flanged)))
    in_masonry = table(products.MASONRY_SHEET, products.MASONRY[0]).rows
    return [*rows, ("dynabolt", "masonry", ", ".join(in_masonry))]


def grid(found: Table) -> list[list[str]]:
    """A table as text. A correction stands beside the figure that it replaces."""

    def cell(figure: Figure) -> str:
        printed = f"printed {figure.printed}; " if figure.printed != figure.value else ""
        ruling = figure.source.ruling
        return f"{figure.value} ({printed}{ruling})" if ruling else str(figure.value)

    first = next(iter(found.rows.values())).values()
    head = [f"{f.symbol} ({f.kind.unit})" if f.kind.unit else f.symbol for f in first]
    return [["", *head], *([key, *map(cell, row.values())] for key, row in found.rows.items())]


def look_up(*words: str, title: str = "") -> Entries:
    """The tables for any mix of a product, a material, a size, a part, `flanged` and `masonry`.

    `title` keeps those with that in their title, and adds the CC-method's own that have it.
    With the path of an anchor's data file, they are that file's, for any sizes that are named.
    """
    if path := next((word for word in words if word.lower().endswith((".yaml", ".yml"))), None):
        return _of_file(path, [word for word in words if word != path])
    split = [word for phrase in words for word in phrase.lower().split()]
    masonry = any(word in _MASONRY_WORDS for word in split)
    wanted = _filter([word for word in split if word not in _MASONRY_WORDS])
    sheets = [
        sheet
        for (product, material), sheet in [
            *([] if masonry else products.SHEETS.items()),
            (("dynabolt", "zinc"), products.MASONRY_SHEET),
        ]
        if wanted.product in (None, product) and wanted.material in (None, material)
    ]
    found = [each for sheet in dict.fromkeys(sheets) for each in _tables(sheet, wanted)]
    if not found:
        raise InputError(f"nothing matches {' '.join(words)!r}; `anchorcalcs catalogue` lists all")
    if title or not words:
        found += [table("cc_method", name) for name in table_names("cc_method")]
    if not (found := [each for each in found if title.casefold() in each.title.casefold()]):
        raise InputError(f"no table's title has {title!r} in it; leave it out to see them all")
    return Entries(tuple(found))


def _as_in_the_file(value: Any, spec: Spec) -> Any:
    if isinstance(value, dict):
        return {key: _as_in_the_file(each, spec) for key, each in value.items()}
    return settled(value * spec.kind.scale / spec.bare.scale) if isinstance(value, float) else value


def _of_file(path: str, sizes: list[str]) -> Entries:
    data = read_anchor_file(read_bytes(Path(path)), path)
    named = [data.size_named(parse_size(size[:40])) for size in sizes] or list(data.sizes)
    if None in named:
        raise InputError(f"{path} has these sizes only: {', '.join(data.sizes)}")
    source, tables = source_of(data), []
    document = f"{data.name} ({data.kind}, {data.material}" + ", illustrative" * data.illustrative

    def figure(spec: Spec, value: Any) -> Figure:
        value = _as_in_the_file(value, spec)
        shown = ", ".join(f"{k} {v:g}" for k, v in value.items()) if type(value) is dict else value
        return Figure(spec.symbol, shown, shown, spec.bare, spec.meaning, source)

    for size in filter(None, named):
        states = {state: data.figures(size, state == "cracked") for state in STATES}
        states = {k: v for k, v in states.items() if k != "cracked" or data.covers_cracked(size)}
        given = [name for name in data.specs if name in states["uncracked"]]
        for start in range(0, len(given), _FIGURES_ABREAST):
            names = given[start : start + _FIGURES_ABREAST]
            rows = {k: {n: figure(data.specs[n], v[n]) for n in names} for k, v in states.items()}
            tables.append(Table(f"{document})", str(source), size, rows))
        for situation, specs in data.situations.items():
            if levels := data.levels(size, situation):
                names = [name for name in specs if any(name in own for own in levels.values())]
                rows = {
                    level: {n: figure(specs[n], own.get(n, "–")) for n in names}
                    for level, own in levels.items()
                }
                tables.append(Table(f"{document})", str(source), f"{size}, {situation}", rows))
    return Entries(tuple(tables))


def _filter(words: list[str]) -> Anchor:
    fields: dict[str, Any] = {}
    for word in words:
        for key in ("product", "material"):
            try:
                fields[key] = getattr(Anchor.model_validate({key: word}), key)
                break
            except ValidationError:
                continue
        else:
            if word == "flanged":
                fields["flanged"] = True
            elif part := named_part(Anchor(part=parse_part(word[:40]))):
                fields |= {"part": part.name, "product": part.product, "size": part.size}
            else:
                fields["size"] = parse_size(word[:40])
    return Anchor(**fields)


def _tables(sheet: str, wanted: Anchor) -> list[Table]:
    def matches(key: str, row: Row) -> bool:
        if wanted.part and "size" in row:
            return key == wanted.part
        names = str(row["size"].value if "size" in row else key).split()
        versions = {_VERSIONS[name] for name in names if name in _VERSIONS}
        if versions and wanted.material not in (None, *versions):
            return False
        if "rod" in row:
            return True
        return wanted.size in (None, *names) and (not wanted.flanged or "flanged" in names)

    whole = [table(sheet, name) for name in table_names(sheet)]
    chosen = [replace(t, rows={k: r for k, r in t.rows.items() if matches(k, r)}) for t in whole]
    has_part = not wanted.part or any(wanted.part in each.rows for each in chosen)
    if not has_part or not any(t.rows for t in chosen if not _is_general(t)):
        return []
    return [
        c if c.rows else w for w, c in zip(whole, chosen, strict=True) if c.rows or _is_general(w)
    ]


def _is_general(found: Table) -> bool:
    """A table that is not arranged by size holds for every size."""
    sizes = {size for key in products.SHEETS for size in products.sizes(*key)}
    return not any(sizes & {*key.split()} or "size" in row for key, row in found.rows.items())
