"""Fills the themes' templates."""

from functools import cache, partial
from typing import Any

import jinja2
import msgspec
from markupsafe import Markup

from guji.errors import GujiError
from guji.model.addresses import book_uri, logo_uri
from guji.model.leaf_name import short_leaf_name
from guji.model.record import display_value
from guji.model.settings import Settings
from guji.pages.assets import inline_css
from guji.pages.links import page_link
from guji.pages.strings import interface_strings, site_title
from guji.pages.theme import theme_folders


def render(settings: Settings, template: str, uri: str, **context: object) -> str:
    """The page that will lie at `uri`."""
    try:
        page = _environment(settings).get_template(template)
        return page.render(root="../" * uri.count("/"), uri=uri, **context)
    except jinja2.TemplateSyntaxError as error:
        place = f"{error.filename}:{error.lineno}"
        raise GujiError(f"{place}: {error.message}. Correct the template.") from error
    except jinja2.TemplateError as error:
        raise GujiError(f"cannot fill {template}: {error}. Correct the template.") from error


def macros(settings: Settings, template: str) -> Any:
    """A template's macros as functions."""
    return _environment(settings).get_template(template).module


def _script_json(value: object) -> Markup:
    """JSON that cannot end the script element that holds it."""
    return Markup(msgspec.json.encode(value).replace(b"<", b"\\u003c").decode())


@cache
def _environment(settings: Settings) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(
            [theme / "templates" for theme in theme_folders(settings)], encoding="utf-8-sig"
        ),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    strings = interface_strings(settings)

    @cache
    def shared(template: str, **context: object) -> Markup:
        """A part that many pages hold alike, filled once."""
        return Markup(environment.get_template(template).render(context))

    environment.globals.update(
        shared=shared,
        settings=settings,
        t=strings,
        site_title=site_title(settings),
        inline_css=partial(inline_css, settings),
        menu=(),
        logo=settings.logo and logo_uri(settings.logo),
        book_uri=book_uri,
        page_link=page_link,
    )
    environment.filters.update(
        display_value=display_value, short_leaf=short_leaf_name, script_json=_script_json
    )
    return environment
