"""Writing a file so that it is either wholly new or untouched."""

import os
import secrets
import shutil
from pathlib import Path
from typing import BinaryIO

from xlslab.problems import Problem


def write_atomically(path: Path, content: bytes) -> None:
    """Replace `path`, keeping its permissions. A symbolic link's target is what is replaced."""
    try:
        target = Path(os.path.realpath(path))
        _check_writable(path, target)
        draft = target.with_name(f".xlslab-{secrets.token_hex(4)}.tmp")
        try:
            with _create(draft, path) as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except PermissionError:
        raise Problem(
            f"cannot write {path}: it is locked by another program; close it first"
        ) from None
    except OSError as error:
        raise Problem(f"cannot write {path}: {error.strerror}") from None


def lock_file(path: Path) -> Path | None:
    """The marker that Excel or LibreOffice keeps beside a workbook that it has open."""
    markers = (path.with_name(name) for name in (f"~${path.name}", f".~lock.{path.name}#"))
    return next((marker for marker in markers if os.path.lexists(marker)), None)


def _check_writable(path: Path, target: Path) -> None:
    if not target.parent.is_dir():
        raise Problem(f"cannot write {path}: the folder {path.parent} does not exist")
    if not target.exists():
        return
    if not target.is_file():
        raise Problem(f"cannot write {path}: it is a folder or a device, not a file")
    if marker := lock_file(target):
        raise Problem(
            f"cannot write {path}: it is locked by a spreadsheet program; "
            f"close it there, or delete {marker.name} if it is not open"
        )
    if not os.access(target, os.W_OK):
        raise Problem(f"cannot write {path}: the file is read-only")


def _create(draft: Path, path: Path) -> BinaryIO:
    try:
        return draft.open("xb")
    except PermissionError:  # no program can have locked a file that does not exist yet
        reason = f"the folder {draft.parent} is read-only; choose another with -o"
        raise Problem(f"cannot write {path}: {reason}") from None
