import pytest

from guji.library.apart import Apart
from held_files import in_this_process


@pytest.fixture
def held(tmp_path, monkeypatch):
    """A folder for holdings, whose files are opened without starting other processes."""
    monkeypatch.setattr(Apart, "__call__", in_this_process)
    return tmp_path / "藏書"
