"""The public functions: each joins the layers below it into one job."""

from typing import Any

from trussopt.results.common import Displayable


def _notebook_html(result: Any) -> str:
    from trussopt.report.comparison import comparison_page
    from trussopt.report.html import notebook_html, page_html
    from trussopt.results.comparison import Comparison

    if isinstance(result, Comparison):
        return page_html(comparison_page(result), [], is_whole=False)
    return notebook_html(result)


Displayable.render = _notebook_html
