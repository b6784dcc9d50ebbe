import warnings

import pytest

import setcover_verify as sv


@pytest.fixture(autouse=True)
def _without_notes():
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        yield


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes under a name that gives no format away."""

    def save(content):
        path = tmp_path / "input"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def read(saved):
    return lambda content, **options: sv.read_instance(saved(content), **options)


@pytest.fixture
def read_for(saved):
    return lambda instance, content, **options: sv.read_solution(
        saved(content), instance, **options
    )
