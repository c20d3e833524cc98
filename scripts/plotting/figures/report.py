"""Draws the figures of a folder's data, and writes their claims and their page."""

import json
import math
import textwrap
from pathlib import Path
from typing import Any

from .. import style, tables
from ..tables import BadInput
from . import beyond, conditions, crowds, misbehaviours, page, theory
from .model import Claim, Drawing, Source

RECIPES = (
    theory.RECIPES | misbehaviours.RECIPES | crowds.RECIPES | conditions.RECIPES | beyond.RECIPES
)


def method_of(facts: dict[str, Any], drawing: Drawing, overrides: list[str]) -> str:
    """How the numbers were made, for the foot of the figure."""
    parts = [f"{facts['engine']} engine"]
    if facts["engine"] != "analytic":
        length = f"{facts['duration_s']:g} s"
        parts.append(f"{facts['runs']} runs of {length}, 95% intervals" if facts["runs"] > 1
                     else f"one run of {length}, so no intervals")
        if not drawing.over_time:
            parts.append(f"means from {facts['warmup_s']:g} s on")
    if facts["shortening"]:
        parts.append(f"SHORTENED by {', '.join(facts['shortening'])}")
    if overrides:
        parts.append(f"changed by {', '.join(overrides)}")
    return "; ".join(parts)


def claim_json(number: int, claim: Claim, explain: bool) -> dict[str, Any]:
    measured = float(claim.measured)
    return {
        "figure": number,
        "claim": claim.text,
        "measured": float(f"{measured:.6g}") if math.isfinite(measured) else None,
        "holds": claim.holds,
        "measure": claim.measure,
        "threshold": claim.threshold,
        "source": "ours" if claim.ours else "paper",
        "cause": claim.cause if explain and not claim.holds else "",
    }


def source_of(number: int, folder: Path, manifest: dict[str, Any]) -> Source:
    ((name, facts),) = [
        source for source in manifest["sources"].items() if number in source[1]["figures"]
    ]
    return Source(folder / "data" / name, facts)


def draw(number: int, source: Source, overrides: list[str]) -> Drawing:
    try:
        return RECIPES[number].draw(source)
    except (LookupError, ValueError):
        if not overrides:
            raise
        raise BadInput(
            f"--set {' --set '.join(overrides)}: figure {number} then lacks a group or a point "
            f"that it shows, so nothing was drawn; its tables are in {source.folder}"
        ) from None


def write_report(folder: Path) -> str:
    """Returns a line that counts the claims."""
    manifest = json.loads((folder / "data" / "manifest.json").read_text(encoding="utf-8"))
    sources = {number: source_of(number, folder, manifest) for number in manifest["figures"]}
    # All before any is saved, so that a failure leaves an earlier report in one piece.
    drawings = {number: draw(number, sources[number], manifest["overrides"]) for number in sources}
    sections = []
    for number, drawing in drawings.items():
        name, facts = sources[number].folder.name, sources[number].facts
        method = method_of(facts, drawing, manifest["overrides"])
        drawing.figure.supxlabel(textwrap.fill(method, 75), fontsize=7, color="#555555")
        stem = f"fig{number:02}"
        for extension in ("svg", "pdf"):
            style.save(drawing.figure, folder / f"{stem}.{extension}")
        tables.write(drawing.table, folder / f"{stem}.csv")
        sections.append(
            page.Section(
                stem=stem,
                title=f"Figure {number}: {RECIPES[number].title}",
                method=method,
                command=f"wifi-policing figures {number} --out DIR{facts['flags']}",
                file=f"examples/figures/{name}.toml",
                scenario=facts["scenario"],
                # A cause is known only for the scenario as it is shipped.
                claims=[claim_json(number, c, not manifest["overrides"]) for c in drawing.claims],
            )
        )

    claims = [claim for section in sections for claim in section.claims]
    (folder / "claims.json").write_text(
        json.dumps(claims, indent=2, ensure_ascii=False) + "\n", encoding="utf-8"
    )
    counts = []
    for source, whose in (("paper", "the paper's claims"), ("ours", "ours")):
        if verdicts := [claim["holds"] for claim in claims if claim["source"] == source]:
            counts.append(f"{sum(verdicts)} of {len(verdicts)} of {whose}")
    tally = f"{' and '.join(counts)} hold"
    (folder / "index.html").write_text(
        page.render(sections, tally, manifest["version"]), encoding="utf-8"
    )
    return f"{tally}; see {folder / 'index.html'}"
