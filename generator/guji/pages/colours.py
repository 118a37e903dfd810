"""The publisher's colours as CSS, with the tints that follow from them."""

from guji.model.settings import Colours, Scheme


def colours_css(colours: Colours) -> str:
    # An accent that reads on paper is too dark for the dark scheme.
    lightened = colours.accent and f"color-mix(in oklab, {colours.accent} 50%, white)"
    dark = Scheme(colours.dark.accent or lightened, colours.dark.paper, colours.dark.ink)
    schemes = (
        ("not all and (prefers-color-scheme: dark)", colours),
        ("(prefers-color-scheme: dark)", dark),
    )
    return "".join(
        f"\n@media {query} {{ :root {{ {variables} }} }}\n"
        for query, scheme in schemes
        if (variables := _variables(scheme))
    )


def _variables(scheme: Scheme) -> str:
    def on_paper(share: int) -> str:
        return f"color-mix(in srgb, var(--ink) {share}%, var(--paper))"

    values: dict[str, str] = {}
    if scheme.accent:
        values |= {"accent": scheme.accent, "wash": "color-mix(in srgb, var(--accent) 8%, #0000)"}
    if scheme.paper:
        values |= {"paper": scheme.paper, "surface": scheme.paper}
        values |= {"desk": on_paper(7), "rule": on_paper(14)}
    if scheme.ink:
        values |= {"ink": scheme.ink, "ink-soft": on_paper(75)}
    return " ".join(f"--{name}: {value};" for name, value in values.items())
