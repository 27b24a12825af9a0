"""Comments in files, which a spreadsheet's errors look like."""

import re

from ..errors import InputError


def is_error_cell(text: str) -> bool:
    """A spreadsheet's #DIV/0!, #N/A or #NAME?, in any language."""
    return bool(re.fullmatch(r"#[¡¿]?[^\W\d][\w/.]*[!?]|#(N/?[AVDB]|Н/Д)", text)) and text.isupper()


def spreadsheet_error(cell: str) -> str:
    return f"{cell:.30} is a spreadsheet's error, not a number. Mend that cell"


def without_comments(text: str) -> str:
    """From # on, a line is a comment. A spreadsheet's error is none."""
    for match in re.finditer(r"(#[^\s,;]*).*", text):
        if is_error_cell(match[1]):
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"line {line}: {spreadsheet_error(match[1])}")
    return re.sub("#.*", "", text)
