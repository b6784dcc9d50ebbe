import os

import pytest

from setcover_verify.verified.program import BUILT, VARIABLE, find_program


@pytest.fixture
def program():
    if VARIABLE not in os.environ and not BUILT.exists():
        pytest.skip("`python3 run.py proofs` builds the verified checker")
    return find_program()
