"""Finds installed fonts for names that matplotlib's own font cannot draw."""

import sys

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

USUAL = "DejaVu Sans"


def lacking(path: str, characters: set[str]) -> set[str]:
    font = FT2Font(path)
    return {character for character in characters if not font.get_char_index(ord(character))}


def families_for(characters: set[str]) -> tuple[list[str], set[str]]:
    """Font families that cover these characters between them, and what none of them covers."""
    families = []
    # Not matplotlib's list, which is cached and misses fonts that were installed since.
    paths = sorted(font_manager.findSystemFonts(), key=lambda path: ("Regular" not in path, path))
    for path in paths:
        if not characters:
            break
        try:
            rest = lacking(path, characters)
            if rest != characters:
                font_manager.fontManager.addfont(path)
                families.append(FT2Font(path).family_name)
                characters = rest
        except (OSError, RuntimeError, NotImplementedError):
            continue  # a bitmap font, or a damaged one
    return families, characters


def cover(figure: Figure) -> None:
    """Gives each text the fonts that it needs. A character that no font has is spelt out."""
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    used = {character for text in texts for character in text.get_text()} - {"\n"}
    unusual = lacking(font_manager.findfont(USUAL), used)
    if not unusual:
        return
    families, missing = families_for(unusual)
    spelt = {ord(character): f"[U+{ord(character):04X}]" for character in missing}
    for text in texts:
        text.set_fontfamily([USUAL, *families])
        text.set_text(text.get_text().translate(spelt))
    if missing:
        print(f"wifi-policing: warning: no installed font has {' '.join(sorted(missing))}; install "
              "one that does, such as fonts-noto-core or fonts-noto-cjk", file=sys.stderr)
