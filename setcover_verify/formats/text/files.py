"""Bytes in and out: bounded reads, and writes that lose nothing."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from setcover_verify.model.errors import InputError, TooLargeError

FilePath = str | os.PathLike[str]

MAX_FILE_BYTES = 64 * 2**20


def _why(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)


def locate(path: FilePath, name: str | None) -> tuple[FilePath, str | None]:
    """The file and the name in `file#name`, unless there is a file of that whole name."""
    file, mark, suffix = os.fsdecode(path).rpartition("#")
    if mark and name is None and not os.path.exists(path) and os.path.isfile(file):
        return file, suffix
    return path, name


def chunks(path: FilePath) -> Iterator[bytes]:
    try:
        with open(os.fspath(path), "rb") as file:
            while chunk := file.read(2**20):  # a pipe has no size to ask for
                yield chunk
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {_why(error)}") from None


def joined(stream: Iterable[bytes], path: FilePath) -> bytes:
    kept, size = [], 0
    for chunk in stream:
        kept.append(chunk)
        if (size := size + len(chunk)) > MAX_FILE_BYTES:
            raise TooLargeError(f"{path} is larger than {MAX_FILE_BYTES >> 20} MiB")
    return b"".join(kept)


def read_bytes(path: FilePath) -> bytes:
    return joined(chunks(path), path)


@contextmanager
def blaming(place: FilePath) -> Iterator[None]:
    """Put `place` before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None


def write_atomically(path: FilePath, data: str | bytes) -> None:
    """Replace the file in one step, or raise InputError and leave it as it was. Text is UTF-8."""
    if isinstance(data, str):
        data = data.encode(errors="backslashreplace")  # JSON lets a name hold half a character
    try:
        if (descriptor := _standard_stream(path)) is not None:
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as stream:  # a device or a pipe must not be replaced
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {path}: {_why(error)}") from None


def _standard_stream(path: FilePath) -> int | None:
    """/dev/stdout may lead to a log file, which must be written on and not replaced."""
    for descriptor in 1, 2:
        with suppress(OSError):
            if os.path.samestat(os.stat(path), os.fstat(descriptor)):
                return descriptor
    return None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            with suppress(OSError):  # there is no earlier file, or the disk keeps no modes
                os.chmod(draft, stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            draft.unlink()
