"""A sheet that asks and answers. It is right, has refused, or says in red what to do."""

from collections.abc import Iterable, Sequence
from typing import Any

from wiu_addin.templates.kit import rules, styles
from wiu_addin.templates.kit.area import Area, Place
from wiu_addin.templates.kit.book import LIVE, Sheet
from wiu_addin.templates.kit.lane import Check, Lane
from wiu_addin.templates.kit.rules import Rule
from wiu_addin.templates.kit.sentences import choose, names_in, say, when
from wiu_addin.templates.kit.workings import Workings

ROOM = 500
FIRST_ROW = 5
_BAND_PIXELS = (30, 34, 24, 38)
_DAMAGED = "Cells have been moved, inserted or deleted: undo that, or start from a fresh copy."
_NO_ADD_IN = 'The add-in is missing or not working: install it, or run "wiu-addin doctor".'
_WRONG_NUMERICS = "This program gets a known answer wrong, so use Excel or LibreOffice Calc."
_UNSOLVED = "Not all answers can be worked out for these values: add more, or change their unit."
# With this many of its values in place and at most one typed over, the example is still there.
_EXAMPLE_FROM = 3


class Page:
    """Its rows 1 to 4 stay in view. Across the columns `band` they hold the status, the answer, a
    verdict and the warning. Its names start with `prefix`: ready, problem, status, example.
    """

    def __init__(self, sheet: Sheet, workings: Workings, band: str, prefix: str = "") -> None:
        self.sheet, self.workings, self.prefix = sheet, workings, prefix
        self.band = Area.of(band.replace(":", "1:") + "1")
        self.ready, self.example = f"{prefix}ready", f"{prefix}example"
        self.lanes: list[Lane] = []
        self.example_when = "FALSE"
        """For a page whose example is not in a lane."""
        self._inputs: list[str] = []
        self._borrowed: list[str] = []
        self._input_checks: list[Check] = []
        self._checks: list[Check] = []
        self._sentences: list[tuple[Area, str, str, str]] = []
        self._read = ""
        for row, pixels in enumerate(_BAND_PIXELS):
            sheet.page.set_row_pixels(row, pixels)
        sheet.page.freeze_panes(FIRST_ROW - 1, 0)
        sheet.page.set_selection(FIRST_ROW - 1, 0, FIRST_ROW - 1, 0)
        sheet.closers.append(self._close)

    def lane(
        self,
        name: str,
        place: Place,
        example: Sequence[float | None] = (),
        non_detects: bool = False,
    ) -> Lane:
        lane = Lane(self.sheet, self.workings, name, place, example, non_detects)
        if example:
            self.holds_example(lane.area)
        self.lanes.append(lane)
        return lane

    def column(
        self,
        name: str,
        heading: str,
        example: Sequence[float],
        room: int = ROOM,
        non_detects: bool = False,
    ) -> Lane:
        """The usual lane: column A, under a name that can be typed over."""
        area = Area.at(FIRST_ROW - 1, 0, room)
        self.sheet.put("A4", heading, "input name", f"{name}_name")
        self.sheet.name(name, area)
        return self.lane(name, area, example, non_detects)

    def holds_example(self, place: Place) -> None:
        """Clearing the names that start so leaves a template empty."""
        count = sum(name.startswith("example_cells") for name in self.sheet.book.names)
        self.sheet.name(f"example_cells_{count + 1}", place)

    def ask(
        self,
        cell: str,
        label: str,
        name: str,
        rule: Rule,
        hint: str,
        default: Any = None,
        example: float | None = None,
        on: Sheet | None = None,
    ) -> None:
        """An input with its label on the left. One without a default may stay empty.

        The example's setting is never put in the cell. It stands to the right, and counts as
        `name`_used only while the example's values are there.
        """
        sheet, area = on or self.sheet, Area.of(cell)
        sheet.put(Area.at(area.top, area.left - 1), label)
        sheet.put(area, default, f"input {rule.style}", name)
        sheet.page.data_validation(*area, rule.options(hint))
        self._inputs.append(name)
        holds = rule.holds.format(name)
        where = f" on the {sheet.page.name} sheet" if on else ""
        if default is None:
            holds, where = f"IF(ISBLANK({name}),TRUE,{holds})", f"{where}, if used,"
        self._input_checks.append((f"NOT({holds})", f"Cell {cell}{where} needs {rule.wants}."))
        if example is not None:
            applies = f"AND({self.example},ISBLANK({name}))"
            used = when(applies, f"{example:g}", f'IF(ISNUMBER({name}),{name},"")')
            self.workings.step(f"{name}_used", label, used)
            shown = when(applies, say(f"example: {{{name}_used}}"))
            sheet.put(Area.at(area.top, area.left + 1), shown, "example")

    def ask_level(self, cell: str) -> None:
        hint = "How sure the answers must be. 95% is usual."
        self.ask(cell, "How sure (level)", "level", rules.LEVEL, hint, 0.95)

    def ask_unit(self, cell: str) -> None:
        """In a sentence, {in_unit} follows a number and {unit_note} a title."""
        unit = f"{self.prefix}unit"
        self.ask(cell, "Unit (optional)", unit, rules.TEXT, "Such as mm or kg.")
        for name, text in (("in_unit", " {0}"), ("unit_note", " ({0})")):
            shown = choose((f'TRIM({unit})<>""', text.format(f"{{TRIM({unit})}}")))
            self.workings.step(self.prefix + name, "The unit", f'=IFERROR({shown},"")')

    def reads(self, *names: str) -> None:
        """Inputs of other pages that this one's answers depend on."""
        self._borrowed += names

    def check(self, *checks: Check) -> None:
        """The first whose condition holds, or is an error, stops the page's answers."""
        self._checks += checks

    def check_with_add_in(self, function: str, arguments: str) -> None:
        """For whatever the checks before it have not put more plainly."""
        why, sentence = f"{self.prefix}why", f'WIU_WHY("{function}",{arguments})&""'
        formula = f"=IFERROR({sentence},{say(_UNSOLVED)})"
        self.workings.step(why, "What the add-in makes of the inputs", formula)
        self.check((f'{why}<>"OK"', f"{{{why}}}"))

    def status(self, read: str) -> None:
        """What the visible check says when all is well."""
        self._read = read

    def sentence(self, place: Place | int, formula: str, style: str, name: str = "") -> None:
        """In a row of the band, or any place. It is empty unless all its numbers are there."""
        area = self.band.rows(place) if isinstance(place, int) else Area.of(place)
        self._sentences.append((area, formula, style, name))

    def _close(self) -> None:
        self.workings.section(f"Checks of the {self.sheet.page.name} sheet")
        checks = [self._moved_check(), self._calculation_check()]
        checks += [check for lane in self.lanes for check in lane.checks()]
        checks += [*self._example_checks(), *self._input_checks, *self._checks]
        self._find_first_problem(checks)
        self._write_status()
        for area, formula, style, name in self._sentences:
            words = names_in(formula)
            present = _all_numbers([word for word in words if word in self.workings.results])
            guarded = f'=IFERROR(IF(AND({self.ready}=1,{present}),{formula},""),"")'
            self.sheet.put(area, guarded, style, name)

    def _moved_check(self) -> Check:
        names = self.sheet.book.names
        measures = {f"ROWS({lane.frame})": lane.area.height + 2 for lane in self.lanes}
        for name in self._inputs:
            area = names[name][1]
            measures[f"ROW({name})*100+COLUMN({name})"] = (area.top + 1) * 100 + area.left + 1
        return "OR(" + ",".join(f"{now}<>{then}" for now, then in measures.items()) + ")", _DAMAGED

    def _calculation_check(self) -> Check:
        """It depends on every input, or a stored result would vouch for an add-in that is gone."""
        prefix, portable = self.prefix, self.sheet.book.portable
        parts = [*self._inputs, *self._borrowed]
        for lane in self.lanes:
            parts += [lane.heading, *signs_of_change(lane.cells)]
        inputs = 'IFERROR({},"")'.format('&"|"&'.join(parts))
        # Renewed on opening too, since each language writes numbers in its own way.
        self.workings.step(
            f"{prefix}last_seen",
            "The inputs at the last F9",
            f"={self.sheet.book.volatile(inputs)}",
        )
        cases = [
            (f"{inputs}<>{prefix}last_seen", "Out of date: AutoCalculate is off, so press F9.")
        ]
        if not portable:
            cases.insert(0, (f"{LIVE}=0", "Saved answers: new ones and pictures need the add-in."))
        self.sheet.array("A3", f"={choose(*cases)}", "notice", f"{prefix}notice")
        if portable:
            return "known_answers_wrong>0", _WRONG_NUMERICS
        self.workings.step(f"{prefix}seen", "The inputs", f"={inputs}")
        answers = f"=IF(ISNUMBER(T3_MU(LEN({prefix}seen))),1,0)"
        self.workings.step(f"{prefix}add_in", "1 if the add-in answers", answers)
        return f"{prefix}add_in=0", _NO_ADD_IN

    def _example_checks(self) -> list[Check]:
        shown = [lane for lane in self.lanes if lane.example]
        kept, changed = f"{self.example}_kept", f"{self.example}_changed"
        is_there, origin = self.example_when, f"{self.prefix}origin"

        def own(counts: Iterable[str]) -> str:
            """What the menu took from a user's sheet is not the example, however alike."""
            total = "+".join(counts)
            is_taken = f'IFERROR(LEFT({origin},5)="Took ",FALSE)'
            return when(is_taken, "0", total) if origin in self.sheet.book.names else f"={total}"

        if shown:
            counts = (f"{lane.name}_{'changed' if lane.example else 'n'}" for lane in self.lanes)
            self.workings.step(changed, "Values that replace the example's", own(counts))
            counts = (f"{lane.name}_kept" for lane in shown)
            self.workings.step(kept, "Values of the example", own(counts))
            is_there = f"AND({kept}>={_EXAMPLE_FROM},{changed}<=1)"
        self.workings.step(self.example, "1 while the example is there", when(is_there, "1", 0))
        for lane in shown:
            lane.grey_example(f"{kept}>={_EXAMPLE_FROM}")
        outgrown = (f"{self.example}*({lane.name}_n>{2 * len(lane.example)})" for lane in shown)
        is_mixed = f"OR({changed}>1,{','.join(outgrown)})"
        return [lane.leftover_check(is_mixed) for lane in shown]

    def _find_first_problem(self, checks: Sequence[Check]) -> None:
        workings = self.workings
        for index, (condition, sentence) in enumerate(checks):
            text = (
                f"IFERROR({say(sentence)},{say(_UNSOLVED)})" if "{" in sentence else say(sentence)
            )
            own = f'IF(IFERROR({condition},TRUE),{text},"")'
            above = workings.last_cell
            formula = when(f'{above}<>""', above, own) if index else f"={own}"
            workings.step("", f"The first problem, after check {index + 1}", formula)
        workings.group(f"{self.prefix}problem", 1)
        is_well = f'=IFERROR(IF({self.prefix}problem="",1,0),0)'
        workings.step(self.ready, "1 if all is well", is_well)

    def _write_status(self) -> None:
        own = [name for name, ready in self.workings.results.items() if ready == self.ready]
        how = "known answers come out right here"
        read = f"Check: {how if self.sheet.book.portable else 'calculated with the add-in'}. "
        read = say(read + self._read)
        if self.lanes:
            left_out = "+".join(f"{lane.name}_left_out" for lane in self.lanes)
            read += "&" + choose((f"{left_out}>0", f" Left out: {{({left_out})}}."))
        if any(lane.example for lane in self.lanes):
            note = f" Example values, in grey: {{{self.example}_kept}}. Delete them to start."
            read += "&" + choose((self.example, note))
        solved = f"IF({_all_numbers(own)},{read},{say(_UNSOLVED)})"
        formula = f"=IFERROR(IF({self.ready}=1,{solved},{self.prefix}problem),{say(_DAMAGED)})"
        # Red is its own style, so that a program that loses the condition errs on the safe side.
        area = self.band.rows(1)
        self.sheet.put(area, formula, "trouble", f"{self.prefix}status")
        self.sheet.highlight(area, f'LEFT({Area.at(*area[:2]).fixed},6)="Check:"', **styles.CALM)


def echo(sheet: Sheet, place: Place) -> None:
    """For a sheet that works from the first one's inputs: its notice, problem or warning."""
    formula = choose(
        ('notice<>""', "{notice}"),
        ("ready<>1", "On the Answer sheet: {problem}"),
        otherwise="{warning}",
    )
    area = Area.of(place)
    sheet.page.set_row_pixels(area.top, 34)
    sheet.put(area, f"={formula}", "warning")
    sheet.highlight(area, "ready<>1", **styles.TROUBLE)
    sheet.highlight(area, f'{Area.at(*area[:2]).fixed}<>""', **styles.AMBER)


def signs_of_change(cells: str) -> tuple[str, str]:
    """The sum is rounded, since programs differ in its last digits."""
    return f"COUNTA({cells})", f'ROUND(LN(ABS(SUMIF({cells},"<>"))+1E-300),10)'


def _all_numbers(names: Sequence[str]) -> str:
    return f"COUNT({','.join(names)})={len(names)}" if names else "TRUE"
