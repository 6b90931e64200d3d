"""Writes tables as Markdown, and replaces them in a page."""

import re


def as_markdown(table: list[list[str]]) -> str:
    heading, *rows = table
    return "".join(f"| {' | '.join(row)} |\n" for row in [heading, ["---"] * len(heading), *rows])


def replace_table(page: str, name: str, table: str) -> str:
    """Puts `table` between the comments "table: NAME" and "end of table"."""
    start, end = f"<!-- table: {name} -->\n", "<!-- end of table -->"
    pattern = f"{re.escape(start)}(?:(?!<!--).)*{re.escape(end)}"
    page, count = re.subn(pattern, lambda _: f"{start}\n{table}\n{end}", page, flags=re.DOTALL)
    if count != 1:
        raise ValueError(f"the page must have the markers of the table '{name}' once, and has {count}")
    return page
