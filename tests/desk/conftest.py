import pytest


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """Each test starts with no decisions."""
    monkeypatch.setenv("GUJI_DATA_DIR", str(tmp_path / "data"))
    return tmp_path / "data"
