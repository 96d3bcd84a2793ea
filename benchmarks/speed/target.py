"""A target, and how the measurement stood against it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Target:
    work: str
    wanted: str
    measured: str
    met: bool | None
    """None if it could not be measured."""

    @property
    def verdict(self) -> str:
        return {True: "met", False: "missed", None: "not measured"}[self.met]


def at_most(work: str, measured: float, limit: float, unit: str) -> Target:
    return Target(work, f"at most {limit:g} {unit}", f"{measured:.3g} {unit}", measured <= limit)


def at_least(work: str, measured: float, limit: float, unit: str) -> Target:
    return Target(work, f"at least {limit:g} {unit}", f"{measured:.3g} {unit}", measured >= limit)
