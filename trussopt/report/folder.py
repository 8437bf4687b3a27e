"""Writing a result and its reports into a folder."""

from dataclasses import replace
from pathlib import Path

from trussopt.formats.files import write_text
from trussopt.formats.json_text import to_json
from trussopt.report.content import Result, details, summarise
from trussopt.report.markdown import report_markdown
from trussopt.version import __version__


def write_result(result: Result, folder: Path) -> None:
    """Write `result.json`."""
    write_text(folder / "result.json", to_json(result.to_dict()) + "\n")


def write_reports(result: Result, folder: Path, command: str) -> Path:
    """Write the reports, and return the one to open."""
    summary = summarise(result)
    provenance = [("Program", f"trussopt {__version__}"), ("To repeat", command)]
    summary = replace(summary, facts=summary.facts + provenance)
    write_text(folder / "report.md", report_markdown(summary, details(result), result.warnings))
    return folder / "report.md"
