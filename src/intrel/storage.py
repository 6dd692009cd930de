"""Files that intrel keeps: versioned, checksummed, replaced atomically, and free of pickle.

A file is one line of JSON that names its format and version and gives the SHA-256 of the rest,
and then its content as JSON.
"""

import json
import os
from pathlib import Path
from typing import Any

from intrel.errors import InputError

CHECKPOINT_VERSION = 1


class DamagedFileError(ValueError):
    """A file that is cut short, altered, or not one of ours."""


class OtherFormatError(ValueError):
    """One of our files, but of another kind or from a later release."""


def write_file(path: Path, kind: str, version: int, content: object, durable: bool) -> None:
    """Replace the file in one step. If `durable`, it also survives a power cut."""
    body = json.dumps(content, separators=(",", ":")).encode()
    header = {"format": f"intrel {kind}", "version": version, "sha256": _digest(body)}
    temporary = path.with_name(f".{path.name}.{os.urandom(6).hex()}.part")
    try:
        with temporary.open("xb") as file:
            file.write(json.dumps(header).encode() + b"\n" + body)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def read_file(path: Path, kind: str, version: int) -> Any:
    """The content of a file that `write_file` made."""
    first_line, _, body = path.read_bytes().partition(b"\n")
    try:
        header = json.loads(first_line)
        found_kind, found_version = header["format"], header["version"]
        if header["sha256"] != _digest(body):
            raise DamagedFileError
        content = json.loads(body)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise DamagedFileError from None
    if found_kind != f"intrel {kind}":
        raise OtherFormatError(f"is not the kind that this command writes ({found_kind})")
    if found_version != version:
        raise OtherFormatError(f"has format version {found_version}: upgrade intrel to read it")
    return content


def read_checkpoint(path: Path, kind: str) -> Any:
    """The checkpoint's content; None if there is no such file yet."""
    try:
        return read_file(path, f"{kind} checkpoint", CHECKPOINT_VERSION)
    except FileNotFoundError:
        return None
    except DamagedFileError:
        raise InputError(f"{path} is damaged, or is not a checkpoint") from None
    except OtherFormatError as error:
        raise InputError(f"the checkpoint {path} {error}") from None
    except OSError as error:
        raise InputError(f"cannot read the checkpoint {path}: {error.strerror}") from None


def write_checkpoint(path: Path, kind: str, content: object) -> None:
    try:
        write_file(path, f"{kind} checkpoint", CHECKPOINT_VERSION, content, durable=True)
    except OSError as error:
        raise InputError(f"cannot write the checkpoint {path}: {error.strerror}") from None


def _digest(data: bytes) -> str:
    import hashlib  # Loads OpenSSL, which most commands never need.

    return hashlib.sha256(data).hexdigest()


def fingerprint(text: str) -> str:
    return _digest(text.encode())
