"""The publisher's colours as CSS, with the tints that follow from them."""

from collections.abc import Iterable

from msgspec.structs import replace

from guji.model.settings import Colours, Scheme

# As in the default theme's base.css.
_LIGHT = Scheme(paper="#f6f1e6", ink="#26211b")
_DARK = Scheme(paper="#1c1a17", ink="#e8e0d0")


def colours_css(colours: Colours) -> str:
    dark = colours.dark
    if colours.accent and not dark.accent:
        # An accent that reads on paper is too dark for the dark scheme.
        dark = replace(dark, accent=_mix(colours.accent, "#fff", share=0.5))
    schemes = (
        ("not all and (prefers-color-scheme: dark)", _variables(colours, _LIGHT)),
        ("(prefers-color-scheme: dark)", _variables(dark, _DARK)),
    )
    return "".join(
        f"\n@media {query} {{ :root {{ {variables} }} }}\n"
        for query, variables in schemes
        if variables
    )


def _variables(scheme: Scheme, default: Scheme) -> str:
    ink, paper = scheme.ink or default.ink, scheme.paper or default.paper
    values: dict[str, str] = {}
    if scheme.accent:
        values |= {"accent": scheme.accent, "wash": _hex(_rgb(scheme.accent)) + "14"}
    if scheme.paper:
        values |= {"paper": paper, "surface": paper}
        values |= {"desk": _mix(ink, paper, share=0.07), "rule": _mix(ink, paper, share=0.14)}
    if scheme.ink:
        values |= {"ink": ink, "ink-soft": _mix(ink, paper, share=0.75)}
    return " ".join(f"--{name}: {value};" for name, value in values.items())


def _mix(colour: str, ground: str, *, share: float) -> str:
    """Mixed here, since older browsers have no color-mix()."""
    channels = zip(_rgb(colour), _rgb(ground), strict=True)
    return _hex(round(own * share + other * (1 - share)) for own, other in channels)


def _rgb(colour: str) -> bytes:
    digits = colour.removeprefix("#")
    if len(digits) == 3:
        digits = "".join(digit * 2 for digit in digits)
    return bytes.fromhex(digits)


def _hex(channels: Iterable[int]) -> str:
    return "#" + bytes(channels).hex()
