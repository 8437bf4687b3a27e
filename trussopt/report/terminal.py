"""Reports in the terminal. Users' text goes in as `Text`, which rich never reads as markup."""

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from trussopt.errors import printable
from trussopt.report.content import Summary
from trussopt.report.table import Table, show

_MOST_ROWS = 40
_PIPED_WIDTH = 400


def open_console() -> Console:
    """Standard output. A pipe has no width, so there nothing is wrapped."""
    console = Console(highlight=False)
    return console if console.is_terminal else Console(highlight=False, width=_PIPED_WIDTH)


def print_summary(summary: Summary) -> None:
    """The design, then the verdict, which is where the eye lands when a command ends."""
    console = open_console()
    console.print(Text(printable(summary.title), style="bold"))
    for table in summary.tables:
        print_table(table.head(_MOST_ROWS, "--json and --out have them all."), console)
    style = "bold green" if summary.feasible else "bold red"
    console.print(Text(f"\n{printable(summary.verdict)}", style=style))
    width = max(len(label) for label, _ in summary.facts)
    for label, value in summary.facts:
        console.print(Text.assemble((f"{label:{width}}  ", "bold"), printable(value)))
    for note in summary.notes:
        console.print(Text(printable(note), style="dim"))


def print_table(table: Table, console: Console) -> None:
    """One table. A narrow terminal folds cells; it never cuts digits off."""
    grid = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for header, is_numeric in zip(table.headers, table.numeric, strict=True):
        justify = "right" if is_numeric else "left"
        grid.add_column(Text(printable(header)), justify=justify, overflow="fold")  # type: ignore[arg-type]
    for row in table.rows:
        grid.add_row(*(Text(show(cell)) for cell in row))
    console.print(Text(f"\n{printable(table.title)}", style="bold"))
    console.print(grid)
    if table.note:
        console.print(Text(printable(table.note), style="dim"))
