"""Small certificates that ask for huge work or memory."""

import subprocess
import sys

import pytest

from setcover_verify import LimitError
from setcover_verify.model import limits, reading
from tests.kernel.writing import STORED

from .costly import MEMORY, WORK, judged


@pytest.mark.parametrize("name", WORK)
def test_work_is_paid_for(name, monkeypatch):
    """Less work is allowed than usual, to keep the tests short."""
    monkeypatch.setattr(limits, "BASE_WORK", 3 * 10**7)
    monkeypatch.setattr(reading, "WORK_PER_ENTRY", 300)
    with pytest.raises(LimitError, match="more work"):
        judged(WORK[name]())


@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space through /proc")
def test_memory_is_bounded():
    command = [sys.executable, "-m", "tests.kernel.soundness.costly", "--small", *MEMORY]
    run = subprocess.run(command, cwd=STORED.parent, capture_output=True, text=True, check=True)
    outcomes = {line.split()[0]: line.partition(" MB  ")[2] for line in run.stdout.splitlines()}
    assert outcomes.keys() == MEMORY.keys()
    for name, outcome in outcomes.items():
        assert MEMORY[name][1] in outcome, name
