"""Markdown tables, printed a row at a time, and the targets that the sections return."""
from typing import List, NamedTuple, Optional


class Target(NamedTuple):
    name: str
    wanted: str
    measured: str
    met: bool


def ratio(numerator: float, denominator: float) -> Optional[float]:
    """None for a phase that a run does not have, such as assembly on a grid."""
    return numerator / denominator if denominator > 0 else None


def at_least(name: str, limit: float, value: Optional[float]) -> Target:
    return Target(name, f"≥ {limit:g}", cell(value), value is not None and value >= limit)


def at_most(name: str, limit: float, value: Optional[float]) -> Target:
    return Target(name, f"≤ {limit:g}", cell(value), value is not None and value <= limit)


def cell(value: object) -> str:
    if value is None:
        return "–"
    if isinstance(value, float):
        return f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
    return str(value)


def row(*values: object) -> None:
    print("| " + " | ".join(map(cell, values)) + " |", flush=True)


def table(title: str, *columns: str) -> None:
    print(f"\n### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def print_targets(targets: List[Target]) -> None:
    table("Targets", "target", "wanted", "measured", "verdict")
    for target in targets:
        row(target.name, target.wanted, target.measured, "met" if target.met else "missed")
