"""The ordinary ways in which people and machines save a table."""

from dataclasses import dataclass

from hypothesis import strategies as st

from tests.support.workbooks import workbook


@dataclass
class Saver:
    marks: tuple[str, str] | None
    """The separator and the decimal mark, or None for a workbook."""
    encoding: str
    newline: str
    above: list[str]
    units: str
    stamps: bool
    extra: bool
    quoted: bool
    trailing: bool
    style: str

    @property
    def ambiguous(self):
        """Beside semicolons, or with a decimal comma, 1.250 may mean 1250."""
        return self.marks and self.marks != (",", ".")

    def __call__(self, columns):
        """`columns` are (name, unit, values)."""
        count = len(columns[0][2])
        if self.stamps:
            columns = [
                (
                    "Time",
                    "-",
                    [f"2026-01-05T09:{n // 60 % 60:02}:{n % 60:02}" for n in range(count)],
                ),
                *columns,
            ]
        if self.extra:
            columns = [*columns, ("Operator", "-", ["Müller"] * count)]
        names, units, values = zip(*columns, strict=True)
        header = [names, units]
        if self.units != "row":
            header = [[name + self.units.format(unit) * (unit != "-") for name, unit, _ in columns]]
        rows = [*header, *zip(*values, strict=True)]
        if self.marks is None:
            return workbook([[line] for line in self.above] + [list(row) for row in rows])
        separator = self.marks[0]
        end = separator * (self.trailing and separator != "  ")
        lines = [separator.join(map(self._cell, row)) + end for row in rows]
        return self.newline.join(self.above + lines).encode(self.encoding)

    def _cell(self, value):
        text = (
            value
            if isinstance(value, str)
            else self.style.format(value).replace(".", self.marks[1])
        )
        return f'"{text}"' if self.quoted else text


def ways_of_saving():
    return st.builds(
        Saver,
        st.sampled_from(
            [
                (",", "."),
                (";", ","),
                (";", "."),
                ("\t", ","),
                ("\t", "."),
                ("  ", "."),
                ("  ", ","),
                None,
            ]
        ),
        st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]),
        st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
        st.sampled_from([[], ["# rig 7"], ["Prüfung 12", "Frequency: 10 Hz", ""]]),
        st.sampled_from(["row", " ({})", "[{}]"]),
        *[st.booleans()] * 4,
        st.sampled_from(["{}", "{:.8f}", "{:.9E}"]),
    )
