"""Where a site's templates, strings and static files come from."""

from pathlib import Path

from guji.errors import GujiError
from guji.messages import phrase
from guji.model.settings import Settings


def theme_folders(settings: Settings) -> list[Path]:
    """The publisher's theme, if any, then the default. The first to hold a file wins."""
    package = Path(__file__).resolve().parent.parent
    default = package / "themes" / "default"
    if not default.is_dir():
        default = package.parent.parent / "themes" / "default"
    return [Path(settings.theme), default] if settings.theme else [default]


def theme_files(settings: Settings, folder: str) -> dict[str, Path]:
    """The files in one folder of the layered themes, by their path inside it."""
    refuse_outside_links(settings, folder)
    files = {}
    for theme in reversed(theme_folders(settings)):
        for path in (theme / folder).rglob("*"):
            name = path.relative_to(theme / folder)
            is_hidden = any(part.startswith(".") for part in name.parts)
            if path.is_file() and not is_hidden:
                files[name.as_posix()] = path
    return dict(sorted(files.items()))


def refuse_outside_links(settings: Settings, folder: str) -> None:
    """A link in the publisher's theme could put any file of this computer on the site."""
    if not settings.theme:
        return
    theme = Path(settings.theme)
    for path in (theme / folder, *(theme / folder).rglob("*")):
        if path.exists() and not path.resolve().is_relative_to(theme.resolve()):
            raise GujiError(phrase("theme.link_leads_outside", path=path))
