"""Writing a result and its reports into a folder."""

from dataclasses import replace
from pathlib import Path

from trussopt.formats.files import write_text
from trussopt.formats.json_text import to_json
from trussopt.report.content import Result, details, summarise
from trussopt.report.csv_text import table_csv
from trussopt.report.html import figures_of, page_html, report_html
from trussopt.report.markdown import report_markdown
from trussopt.report.page import Page, write_page
from trussopt.report.svg import Figure
from trussopt.version import __version__

_OPTIONAL_FILES = ("broken.csv", "modes.csv", "runs.csv", "convergence.svg", "ratios.svg")


def write_result(result: Result, folder: Path) -> None:
    """Write `result.json`."""
    write_text(folder / "result.json", to_json(result.to_dict()) + "\n")


def write_reports(result: Result, folder: Path, command: str) -> Path:
    """Write the reports, their tables and their figures, and return the one to open."""
    if (folder / "report.html").exists():
        # What an earlier run left here must not pass for a part of this one.
        for name in ("report.html", *_OPTIONAL_FILES):
            (folder / name).unlink(missing_ok=True)
    summary, tables = summarise(result), details(result)
    summary = replace(summary, facts=summary.facts + _provenance(command))
    write_text(folder / "report.md", report_markdown(summary, tables, result.warnings))
    for table in (*summary.tables, *tables):
        write_text(folder / f"{table.name}.csv", table_csv(table))
    figures = figures_of(result)
    for figure in figures:
        write_text(folder / f"{figure.name}.svg", figure.svg + "\n")
    write_text(folder / "report.html", report_html(result, summary, tables, figures))
    return folder / "report.html"


def write_study(page: Page, folder: Path, command: str) -> Path:
    """The same for a comparison."""
    page = replace(page, notes=[*page.notes, *(": ".join(fact) for fact in _provenance(command))])
    write_page(page, folder)
    figures = [
        Figure(chart.name, chart.title, (folder / f"{chart.name}.svg").read_text(encoding="utf-8"))
        for chart in page.charts
    ]
    write_text(folder / "report.html", page_html(page, figures))
    return folder / "report.html"


def _provenance(command: str) -> list[tuple[str, str]]:
    return [("Program", f"trussopt {__version__}"), ("To repeat", command)]
