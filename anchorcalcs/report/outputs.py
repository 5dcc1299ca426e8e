"""Put a run's files in place together, or leave the earlier ones as they were."""

import contextlib
import hashlib
import json
import os
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path

from anchorcalcs.errors import InputError, Problem


def is_signed(pdf: bytes) -> bool:
    # A signature's dictionary can never be compressed.
    return b"/ByteRange" in pdf


def signed_copy(report: Path, content: bytes) -> Path:
    return report.with_name(f"report.signed-{hashlib.sha256(content).hexdigest()[:8]}.pdf")


class Staging:
    """Files wait in a hidden folder beside their destination until all of them exist."""

    def __init__(self, folder: Path, hidden: Path) -> None:
        self.folder, self._hidden = folder, hidden
        self._files: dict[Path, Path] = {}

    def add(self, name: str, content: bytes) -> None:
        self._files[self.folder / name] = self._wait(content)

    def _wait(self, content: bytes) -> Path:
        waiting = self._hidden / f"new-{len(self._files)}"
        waiting.write_bytes(content)
        return waiting

    def keep_signed_report(self) -> None:
        """A signed report stays if it is this very report, and is copied aside if it is not."""
        target = self.folder / "report.pdf"
        if (
            target not in self._files
            or not target.is_file()
            or not is_signed(old := target.read_bytes())
        ):
            return
        if old.startswith(self._files[target].read_bytes()):
            del self._files[target]
        else:
            self._files = {signed_copy(target, old): self._wait(old)} | self._files

    def commit(self) -> None:
        replaced: list[tuple[Path, Path | None]] = []
        try:
            for target, waiting in self._files.items():
                target.parent.mkdir(exist_ok=True)
                backup = waiting.with_suffix(".old") if target.exists() else None
                if backup:
                    shutil.copy2(target, backup)
                replaced.append((target, backup))
                waiting.replace(target)
        except BaseException:
            for target, backup in replaced:
                with contextlib.suppress(OSError):
                    backup.replace(target) if backup else target.unlink()
            raise

    def remove_stale_notebooks(self) -> None:
        for stale in set(self.folder.glob("notebooks/[0-9][0-9][0-9]*-*.ipynb")) - set(self._files):
            if _is_ours(stale):
                stale.unlink()


def _is_ours(notebook: Path) -> bool:
    """Whether a run wrote it and nobody has saved it since: Jupyter stores sources as lists."""
    try:
        stored = json.loads(notebook.read_bytes())
        return "anchorcalcs" in stored["metadata"] and isinstance(stored["cells"][0]["source"], str)
    except (OSError, ValueError, LookupError, TypeError):
        return False


@contextlib.contextmanager
def staged(folder: Path) -> Iterator[Staging]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not tempfile's: on Windows, files moved out of its private folders stay private.
        hidden = folder / f".anchorcalcs-{uuid.uuid4().hex}"
        hidden.mkdir()
        try:
            staging = Staging(folder, hidden)
            yield staging
            staging.commit()
        finally:
            shutil.rmtree(hidden, ignore_errors=True)
    except OSError as error:
        place = os.fsdecode(error.filename2 or error.filename or folder)
        mend = "close the file if it is open, or choose another folder"
        raise InputError(Problem(f"cannot be written: {error.strerror}; {mend}", place)) from error


def replace_file(path: Path, content: bytes) -> None:
    """Write one file whole, or not at all."""
    target = path.resolve()
    with staged(target.parent) as staging:
        staging.add(target.name, content)
