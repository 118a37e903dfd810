"""What a reader is shown of the variant table: other forms, and the simplified form."""

from functools import cache

from guji.variants import sources
from guji.variants.settings import VariantSettings
from guji.variants.table import is_common, is_encodable, variant_table


@cache
def other_forms(settings: VariantSettings) -> dict[str, str]:
    """As `variant_table`, without the codes that look exactly like another in the same list."""
    duplicates = sources.duplicates()
    shown = {
        typed: "".join(form for form in forms if form not in duplicates)
        for typed, forms in variant_table(settings).items()
    }
    return {typed: forms for typed, forms in shown.items() if forms}


@cache
def simplified_table(settings: VariantSettings) -> dict[str, str]:
    """Each character that changes in simplified text, with the one character that it becomes.

    A character stays as it is where the choice depends on its meaning, as for 乾 and 徵.
    """
    converted = sources.opencc_table("TSCharacters")
    table = {
        character: forms[0] for character, forms in converted.items() if character not in forms
    }
    table |= {"於": "于", "麽": "么"}  # OpenCC also keeps these, but only for names

    def plain_form(character: str) -> str:
        """Its form in GB 2312, or nothing."""
        form = table.get(character, character)
        return form if is_encodable(form, "gb2312") else ""

    variants = {}
    for character, forms in other_forms(settings).items():
        # A character of Big5 is often a word or a name in its own right, as 祐 is beside 佑.
        if not is_common(character) and character not in converted:
            choices = {plain_form(form) for form in forms} - {""}
            if len(choices) == 1:
                variants[character] = choices.pop()
    table |= variants
    table |= {code: table.get(twin, twin) for code, twin in sources.duplicates().items()}
    return dict(sorted(table.items()))
