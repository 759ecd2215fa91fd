"""How treebank tokens are spelled and spaced for the encoder, in training and at run time."""

from collections.abc import Sequence

_PLAIN = str.maketrans(
    dict.fromkeys("“”„«»", '"') | dict.fromkeys("‘’‹›`", "'") | {"–": "--", "—": "--", "…": "..."}
)


def plain_token(token: str) -> str:
    """Spell quotes, dashes and ellipses in the one way that the model has seen."""
    return token.replace("``", '"').replace("''", '"').translate(_PLAIN)


def space_after(tokens: Sequence[str]) -> list[bool]:
    """Rejoin "did" and "n't", which the encoder knows from pre-training as "didn't"."""
    return [following.lower() != "n't" for following in tokens[1:]] + [False]
