"""The leading apostrophe that stops a spreadsheet from running a CSV cell as a formula."""

_RISKY = tuple("=+-@\t\r'")


def guarded(text: str) -> str:
    return f"'{text}" if text.startswith(_RISKY) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and text.startswith(_RISKY, 1) else text
