import warnings

import pytest


@pytest.fixture
def noted(read):
    """Reads a file, and gives the instance with all notes as one text."""

    def reading(content, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            instance = read(content, **options)
        return instance, "\n".join(str(warning.message) for warning in caught)

    return reading


@pytest.fixture
def bins(tmp_path):
    """Saves the file of --bins."""

    def save(content):
        path = tmp_path / "stock"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save
