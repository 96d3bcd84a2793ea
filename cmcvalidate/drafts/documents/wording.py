"""The Code's commonest words in a formula, as signs, where they have only one meaning."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cmcvalidate.drafts.documents.tokens import Token
from cmcvalidate.drafts.documents.translate import NOT_UNDERSTOOD, not_understood
from cmcvalidate.drafts.documents.vocabulary import FUNCTIONS, Vocabulary
from cmcvalidate.language.faults import FormulaError

CHOICES = {
    **dict.fromkeys(("greater", "higher", "larger", "maximum"), "MAX"),
    **dict.fromkeys(("lesser", "lower", "smaller", "minimum"), "MIN"),
}


def unreadable_from(token: Token) -> FormulaError:
    return not_understood(f"It cannot be read from '{token.written.strip()}' on.", token)


def in_signs(tokens: Sequence[Token], vocabulary: Vocabulary) -> list[Token]:
    """Raises FormulaError unless every word is understood."""
    result: list[Token] = []
    for at, token in enumerate(tokens):
        after = tokens[at + 1] if at + 1 < len(tokens) else token
        if token.text in CHOICES and after.text == "of":
            end = next((place for place, each in _level(tokens, at) if _ends(each)), len(tokens))
            chosen = _choice(token, tokens[at + 2 : end], vocabulary)
            return [*result, *chosen, *in_signs(tokens[end:], vocabulary)]
        if token.text == "zero":
            result.append(replace(token, kind="number", text="0"))
        elif token.text in ("x", "X") and not token.index:
            result.append(replace(token, kind="sign", text="×"))
        elif token.text == "the" and (after.text in CHOICES or vocabulary.is_known(after)):
            continue
        elif _is_notation(token, vocabulary):
            result.append(token)
        else:
            raise unreadable_from(token)
    return result


def _is_notation(token: Token, vocabulary: Vocabulary) -> bool:
    if token.kind == "word":
        return vocabulary.is_symbol(token) or token.text.lower() in FUNCTIONS
    return token.kind not in ("stop", "odd", "relation")


def _level(tokens: Sequence[Token], start: int = 0) -> Iterator[tuple[int, Token]]:
    """The tokens that lie in no bracket opened from `start` on."""
    depth = 0
    for at in range(start, len(tokens)):
        if depth == 0:
            yield at, tokens[at]
        depth += (tokens[at].kind == "open") - (tokens[at].kind == "close")


def _ends(token: Token) -> bool:
    return token.kind in ("close", "comma")


def _choice(word: Token, body: Sequence[Token], vocabulary: Vocabulary) -> list[Token]:
    """`body` is the "A and B" of "the greater of A and B"."""
    split = next((at for at, token in _level(body) if token.text == "and"), None)
    if split is None:
        raise unreadable_from(word)
    first, second = in_signs(body[:split], vocabulary), in_signs(body[split + 1 :], vocabulary)
    if sign := next((token for _, token in _level(second) if token.kind == "sign"), None):
        message = f"'the {word.text} of' may end before this '{sign.written}' or after it."
        remedy = f"Bracket all that follows 'and', or write {CHOICES[word.text]}[…, …]."
        raise FormulaError(NOT_UNDERSTOOD, message, sign.span, remedy)
    return [
        replace(word, text=CHOICES[word.text]),
        replace(word, kind="open", text="["),
        *first,
        replace(body[split], kind="comma", text=","),
        *second,
        replace(body[-1], kind="close", text="]", index=""),
    ]
