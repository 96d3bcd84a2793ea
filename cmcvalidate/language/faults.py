"""A fault in a formula, located by its characters."""


class FormulaError(Exception):
    """`span` is the half-open range of the formula's text to underline."""

    def __init__(self, code: str, message: str, span: tuple[int, int], remedy: str) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.span = span
        self.remedy = remedy
