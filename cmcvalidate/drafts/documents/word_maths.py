"""The structures of a Word equation, written out on one line."""

from xml.etree.ElementTree import Element

from cmcvalidate.drafts.documents.word_package import child, is_on, value

Piece = str | Element | None

_TRANSPARENT = {
    *("oMath", "oMathPara", "e", "num", "den", "sub", "sup", "lim", "fName", "func"),
    *("box", "borderBox", "deg"),
}
_ESCAPED = {"{": r"\{", "}": r"\}"}


def pieces(element: Element) -> list[Piece]:
    """The signs that a structure shows, in order with the elements that it holds."""
    kind = element.tag.removeprefix("m:")
    parts = {part.tag.removeprefix("m:"): part for part in element}
    settings, get = parts.get(f"{kind}Pr"), parts.get
    if kind.endswith("Pr"):
        return []
    if kind == "oMathPara":
        return [piece for part in element for piece in (part, " ")]
    if kind in _TRANSPARENT:
        return list(element)
    if kind == "f" and value(settings, "m:type") != "noBar":
        return [r"\frac{", get("num"), "}{", get("den"), "}"]
    if kind == "d":
        return _delimited(element, settings)
    if kind == "eqArr":
        return [piece for row in element for piece in (row, " ")]
    if kind in ("sSub", "sSup", "sSubSup", "limLow"):
        lower = get("lim" if kind == "limLow" else "sub")
        return [get("e"), *_script("_", lower), *_script("^", get("sup"))]
    if kind == "nary":
        limits = [
            None if is_on(value(settings, f"m:{name}Hide")) else get(name)
            for name in ("sub", "sup")
        ]
        sign = value(settings, "m:chr") or "∫"
        return [sign, *_script("_", limits[0]), *_script("^", limits[1]), " ", get("e")]
    # Roots, matrices and accents become a command that no formula can use, and so are reported.
    return [f"\\{kind}{{", *element, "}"]


def _script(sign: str, content: Element | None) -> list[Piece]:
    return (
        [f"{sign}{{", content, "}"] if content is not None and "".join(content.itertext()) else []
    )


def _delimited(element: Element, settings: Element | None) -> list[Piece]:
    def sign(name: str, default: str) -> str:
        found = value(settings, name)
        return default if found is None else _ESCAPED.get(found, found)

    inside: list[Piece] = []
    for part in element:
        if part.tag == "m:e":
            inside += [sign("m:sepChr", "|"), part]
    return [sign("m:begChr", "("), *inside[1:], sign("m:endChr", ")")]


def control(element: Element) -> Element | None:
    """What holds the formatting and tracked changes of a structure's own signs."""
    return child(element, f"{element.tag}Pr", "m:ctrlPr")


def literal(text: str) -> str:
    return "".join(_ESCAPED.get(character, character) for character in text)
