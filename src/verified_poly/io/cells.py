"""The numbers in a table's cells. They are not formulas: there, a date would be a subtraction."""

import re
from collections.abc import Iterable

from flint import fmpq

from ..algebra.numbers import Written, from_decimal
from ..errors import InputError, ambiguous
from .comments import is_error_cell, spreadsheet_error

_DECIMAL = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[ed][+-]?[0-9]+)?"
_REAL = rf"{_DECIMAL}(?://?{_DECIMAL})?"
_NUMBER = re.compile(
    rf"(?=.)(?P<real>[+-]?{_REAL}(?=[+-]|$))?(?:(?P<sign>[+-]|^)(?P<imag>{_REAL})?\*?(?P<unit>im|[ij]))?"
)
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_ZERO = fmpq(0)


def _plain(cell: str) -> str:
    text = cell.replace("−", "-").lower()
    text = text[1:-1] if text.startswith("(") and text.endswith("j)") else text  # as Python prints
    return re.sub(" ?([-+/]) ?", r"\1", text) if " " in text else text


def is_number(cell: str) -> bool:
    """A bare i or j is likelier a name."""
    return any(map(str.isdigit, cell)) and bool(_NUMBER.fullmatch(_plain(cell)))


class Numbers:
    """Reads the cells of one table. Together they show whether 1,500 has a decimal mark."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        sure = [cell for cell in cells if not _THOUSANDS.fullmatch(_plain(cell))]
        marks = {mark for mark in ".," if any(mark in cell for cell in sure)}
        self._is_spaced = separator == " "  # a comma is then likelier a separator than a mark
        # Semicolons are the separator of the countries that part thousands by points.
        self._decimal_marks = marks or ({"."} if separator != ";" else set())

    def complex(self, cell: str) -> tuple[fmpq, fmpq]:
        """The real and the imaginary part."""
        text = _plain(cell)
        match = _NUMBER.fullmatch(text)
        if match is None or (self._is_spaced and "," in text):
            raise InputError(_why_no_number(cell))
        if _THOUSANDS.fullmatch(text) and self._decimal_marks != {text[-4]}:
            raise ambiguous(
                f"{cell} is {text.replace(',', '.')} with a decimal mark, or {text[:-4]}{text[-3:]} with "
                "a thousands separator. Save numbers with decimal points and commas between the cells"
            )
        real = _fraction(match["real"]) if match["real"] else _ZERO
        return real, _fraction(match["sign"] + (match["imag"] or "1")) if match["unit"] else _ZERO


def _fraction(text: str) -> fmpq:
    above, *below = re.split("/+", text.replace("d", "e").replace(",", "."))
    if not below:
        return Written.of(above)
    if not (divisor := from_decimal(below[0])):
        raise InputError(f"{text:.30} divides by zero")
    return from_decimal(above) / divisor


def _why_no_number(cell: str) -> str:
    if is_error_cell(cell) or re.fullmatch("#+", cell):
        return spreadsheet_error(cell)
    causes = {
        "": "the cell is empty",
        r"\( ?[0-9.,]+ ?\)|[0-9.,]+-": "it is negative in accounts, so write its sign first",
        r"[-+]?[0-9.]*\.[0-9]*[-+][0-9]{3}": "Fortran left out the E of its exponent, so put it in",
        r"[-+]?[0-9]{1,3}([\s,.'][0-9]{3})+([.,][0-9]+)?": "leave out the thousands separators",
        r"[0-9]+([-/.])[0-9]+\1[0-9]+": "it looks like a date",
        r".*[^\x00-\x7f].*": "write it in ASCII digits",
    }
    found = (cause for pattern, cause in causes.items() if re.fullmatch(pattern, cell))
    return f"{cell!r:.30} is not a number: {next(found, 'write one such as -0.25, 1e-3 or 1/3')}"
