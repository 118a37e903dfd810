import pytest

from pages.drawn_site import write_drawn_site


@pytest.fixture(scope="session")
def drawn_site(tmp_path_factory):
    return write_drawn_site(tmp_path_factory.mktemp("drawn") / "古籍 site")


@pytest.fixture
def book_url(drawn_site):
    return f"{drawn_site.as_uri()}/books/b/"
