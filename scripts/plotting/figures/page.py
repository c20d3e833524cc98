"""index.html: no script, nothing from the network, and every string escaped."""

from dataclasses import dataclass
from html import escape
from typing import Any

FORMATS = ("svg", "pdf", "csv")
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 52rem; margin: 2rem auto; padding: 0 1rem; }
section { border-top: 1px solid #ccc; margin-top: 2rem; }
img { display: block; max-width: 100%; }
nav { columns: 22rem; }
nav div { break-inside: avoid; margin-bottom: .2rem; }
table { border-collapse: collapse; width: 100%; margin: 1rem 0; }
th, td { text-align: left; vertical-align: top; padding: .35rem .5rem;
         border-bottom: 1px solid #e2e2e2; }
td + td, nav strong { white-space: nowrap; }
small { display: block; color: #555; }
pre { background: #f4f4f4; padding: .6rem; overflow-x: auto; }
.holds { color: #005a8d; font-weight: 600; }
.fails, nav strong { color: #a63f00; font-weight: 600; }
"""


@dataclass(frozen=True)
class Section:
    stem: str
    title: str
    method: str
    command: str
    file: str
    scenario: str
    claims: list[dict[str, Any]]


def claim_row(claim: dict[str, Any]) -> str:
    verdict = "holds" if claim["holds"] else "fails"
    measured = "not measured" if claim["measured"] is None else f"{claim['measured']:.4g}"
    notes = [f"Measured: {claim['measure']}."]
    notes += ["Our claim, not the paper's."] if claim["source"] == "ours" else []
    notes += [f"Why not: {claim['cause']}"] if claim["cause"] else []
    return (
        f"<tr><td>{escape(claim['claim'])}<small>{escape(' '.join(notes))}</small></td>"
        f"<td>{measured}</td><td>{escape(claim['threshold'])}</td>"
        f'<td class="{verdict}">{verdict}</td></tr>\n'
    )


def contents_entry(section: Section) -> str:
    failures = sum(not claim["holds"] for claim in section.claims)
    mark = f" <strong>({failures} failing)</strong>" if failures else ""
    return f'<div><a href="#{section.stem}">{escape(section.title)}</a>{mark}</div>\n'


def section_html(section: Section) -> str:
    stem, title = section.stem, escape(section.title)
    links = ", ".join(f'<a href="{stem}.{kind}">{kind.upper()}</a>' for kind in FORMATS)
    return f"""<section id="{stem}">
<h2>{title}</h2>
<img src="{stem}.svg" alt="{title}">
<p>Method: {escape(section.method)}. Files: {links}.</p>
<table>
<tr><th>Claim</th><th>Measured</th><th>Threshold</th><th>Verdict</th></tr>
{"".join(map(claim_row, section.claims))}</table>
<pre>{escape(section.command)}</pre>
<details><summary>Set-up: {escape(section.file)}</summary>
<pre>{escape(section.scenario)}</pre></details>
</section>
"""


def render(sections: list[Section], tally: str, version: str) -> str:
    return f"""<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Policing 802.11 MAC misbehaviours, reproduced</title>
<style>{STYLE}</style>
<h1>Policing 802.11 MAC misbehaviours, reproduced</h1>
<p><strong>{escape(tally)}.</strong> Figures 1 to 18 follow Patras, Feghhi, Malone and Leith
(arXiv:1311.5014), and later ones go past it. Unless a set-up says otherwise: 802.11b at 11 Mb/s,
saturated 1,000-byte UDP to the AP, alpha 0.1 and an update every 10 s. Made by wifi-policing
{escape(version)}; the verdicts are also in <a href="claims.json">claims.json</a>.</p>
<nav>
{"".join(map(contents_entry, sections))}</nav>
{"".join(map(section_html, sections))}</html>
"""
