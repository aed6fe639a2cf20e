"""Writes names of any script in an installed font that has their letters, or else in Latin letters."""

from functools import cache

from anyascii import anyascii
from matplotlib import font_manager, ft2font

MAIN = "DejaVu Sans"  # comes with matplotlib


@cache
def _fonts() -> dict[str, str]:
    """Give the files of the upright fonts by family, the main one first. Last Resort draws only boxes."""
    plain = [font for font in font_manager.fontManager.ttflist if font.style == "normal" and font.weight == 400]
    plain.sort(key=lambda font: (font.name != MAIN, font.name, font.fname))
    return {font.name: font.fname for font in plain if not font.name.startswith(("Last Resort", "cm", "STIXNon"))}


@cache
def _letters(path: str) -> frozenset[int]:
    try:
        font = ft2font.FT2Font(path)
    except OSError, RuntimeError:
        return frozenset()
    return frozenset(font.get_charmap() if font.scalable else ())


@cache
def _family_with(char: str) -> str | None:
    return next((family for family, path in _fonts().items() if ord(char) in _letters(path)), None)


def _drawable_letter(char: str) -> str:
    if not char.isprintable():
        return " "
    return char if char.isascii() or _family_with(char) else anyascii(char) or f"U+{ord(char):04X}"


def drawable(text: str) -> str:
    """Replace the letters that no installed font has."""
    return "".join(map(_drawable_letter, text))


def families_for(text: str) -> list[str]:
    """List the font families that the text's letters need beyond ASCII."""
    return sorted({family for char in text if not char.isascii() and (family := _family_with(char))})
