"""Write files so that a failure leaves what was there before."""

import os
import secrets
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path

from ..core.errors import InputError, listing

PathLike = str | os.PathLike[str]


def target(path: PathLike, suffixes: Collection[str]) -> Path:
    """The path to save to, once it is known to have one of these suffixes and a folder to go in."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Give the name of a file to save to, not {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    if file.suffix.lower() not in suffixes:
        raise InputError(f"Cannot tell what to save {str(path)!r} as. End its name in {listing(suffixes, 'or')}.")
    if not os.path.isdir(file.parent):
        raise InputError(f"Cannot save {file}: there is no folder {file.parent}. Make it first.")
    if os.path.isdir(file):
        raise InputError(f"Cannot save {file}: it is a folder.")
    return file


def write_atomically(path: PathLike, content: str | bytes) -> None:
    write_together({Path(path): content})


def write_together(contents: Mapping[Path, str | bytes]) -> None:
    """Write each beside its place, and move them in, in order, only when all are complete. Text is UTF-8."""
    drafts: dict[Path, tuple[Path, Path]] = {}
    try:
        for path, content in contents.items():
            # Through a link, to keep it a link.
            real = Path(os.path.realpath(path))
            if real.exists() and not os.access(real, os.W_OK):
                raise PermissionError("it is read-only")
            draft = real.with_name(f".solar-sym-{secrets.token_hex(6)}.tmp")
            with draft.open("xb") as file:
                drafts[path] = draft, real
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            if real.exists():
                shutil.copymode(real, draft)
        for path in drafts:
            os.replace(*drafts[path])
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot save {path}: {getattr(error, 'strerror', None) or error}.") from None
    finally:
        for draft, _ in drafts.values():
            draft.unlink(missing_ok=True)
