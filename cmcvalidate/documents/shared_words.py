"""What one definition of several symbols says of each."""

import re

_RESPECTIVELY = re.compile(r",? ?\brespectively\b,?")
_COMMON = re.compile(r"(?=,? (?:each|both) |, (?:in|as|expressed|measured|all) )")
_JOIN = r"(?:, and|,| and) "
_ARTICLE = r"(?:the|its|an?) "
_TAIL = re.compile(r"(?= (?:of|for|that|which|in|on|at|to|by|under|as|from)\b| \((?:in |[€£M]))")
_CONTRAST = re.compile(
    r"\(?(?:existing|new|total|increase|decrease|m(?:in|ax)imum|(?:low|high)(?:er|est)?|middle"
    r"|upper|gross|net|first|second|last|old)\)?",
    re.IGNORECASE,
)


def in_turn(words: str, count: int) -> list[str]:
    """Of "A and B are the one and the other, in MW". Words that do not part apply to all."""
    if count == 1:
        return [words]
    words = " ".join(filter(None, _RESPECTIVELY.sub(",", words).strip(", ").split(" ")))
    whole = re.split(f"{_JOIN}(?={_ARTICLE})", words)
    if len(whole) == count and _COMMON.search(whole[0]):
        return whole
    main, *rest = _COMMON.split(words, maxsplit=1)
    parts = re.split(f"{_JOIN}(?={_ARTICLE})", main)
    if len(parts) != count or _CONTRAST.fullmatch(parts[0].split()[-1]):
        main, *tail = _TAIL.split(main, maxsplit=1)
        parts, rest = re.split(_JOIN, main), [*tail, *rest]
    if len(parts) != count or not all(map(str.strip, parts)):
        return [words] * count
    return [part + "".join(rest) for part in _filled([each.split() for each in parts])]


def _filled(parts: list[list[str]]) -> list[str]:
    """ "the nominated existing and new capacity" has "nominated" and "capacity" in common."""
    first, last = parts[0], [each for each in parts[-1] if each not in ("the", "its")]
    if last and _CONTRAST.fullmatch(first[-1]) and _CONTRAST.fullmatch(last[0]):
        parts = [[*first[:-1], each[-1], *last[1:]] for each in (*parts[:-1], last[:1])]
    return [" ".join(each) for each in parts]
