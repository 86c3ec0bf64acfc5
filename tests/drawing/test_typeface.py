import io
import re
from pathlib import Path

from fontTools.ttLib import TTFont

import bubbles
from bubbles.drawing.typeface import BOLD, COMMON_SIGNS, drawable, pillow_font, static_font


def test_every_sign_in_our_pictures_and_sentences_has_a_glyph():
    package = Path(bubbles.__file__).parent
    files = [*package.glob("drawing/**/*.py"), *package.glob("textbook/**/*.py")]
    signs = set(re.findall(r"[^\x00-\x7f]", "".join(file.read_text("utf-8") for file in files)))
    signs.discard("脳")  # A docstring's example of a letter that the typeface lacks
    font = TTFont(io.BytesIO(static_font()))
    assert "fvar" not in font and font["OS/2"].usWeightClass == 400
    assert set(map(ord, COMMON_SIGNS)) <= set(font.getBestCmap())
    assert {"⟨", "′", "ₛ"} <= signs
    assert [sign for sign in drawable("".join(signs)) if ord(sign) not in font.getBestCmap()] == []


def test_weights_differ():
    assert pillow_font(40, BOLD).getlength("bubble") > pillow_font(40).getlength("bubble")
