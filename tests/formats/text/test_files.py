import os
import stat
import subprocess
import sys

import pytest

import setcover_verify as sv
from setcover_verify.formats.text.files import write_atomically


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "result"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(sv.InputError, match=r"cannot write .*result: No space left"):
        write_atomically(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="links, modes and pipes")
def test_links_modes_and_pipes_are_kept(tmp_path):
    target, link, pipe = tmp_path / "target", tmp_path / "link", tmp_path / "pipe"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, "é")
    assert link.is_symlink()
    assert (target.read_bytes(), stat.S_IMODE(target.stat().st_mode)) == ("é".encode(), 0o600)
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_atomically(pipe, b"through")
        assert reader.read() == b"through"


@pytest.mark.skipif(os.name != "posix", reason="/dev/stdout")
def test_redirected_standard_output_is_written_on(tmp_path):
    log = tmp_path / "log"
    log.write_text("before ")
    script = f"from {write_atomically.__module__} import *; write_atomically('/dev/stdout', 'it')"
    with log.open("a") as output:
        subprocess.run([sys.executable, "-c", f"{script}; print(' after')"], stdout=output)
    assert log.read_text() == "before it after\n"


@pytest.mark.parametrize("name", ["missing/file", ".", "zero\0byte"])
def test_unusable_paths(tmp_path, name):
    with pytest.raises(sv.InputError, match="cannot write"):
        write_atomically(tmp_path / name, "")
    with pytest.raises(sv.InputError, match="cannot read"):
        sv.read_instance(tmp_path / name)
