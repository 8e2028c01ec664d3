"""What `ascertain chase` prints: counts, and never a case."""

from register.text import printable
from reports.terminal.blocks import Block, Table, as_text
from reports.terminal.quality import read_sentence
from reports.wording import counted, number
from results.chase import Chased, SourceChase


def chase_text(chased: Chased) -> str:
    blocks: list[Block] = [
        read_sentence(chased.read),
        f"By {chased.as_of}, the day of the extract, these sources had not told of cases that they could know.",
        Table(("Source", "Overdue after", "To ask", "May still come", "Already asked"), [*map(_row, chased.sources)]),
    ]
    if any(source.after_days is None for source in chased.sources):
        blocks.append("Too few notifications are dated to tell when one is overdue. Set `requests.after_days`.")
    if not chased.requests:
        return as_text([*blocks, "There is nothing to ask, so no list was written or replaced."])
    blocks.append(
        f"{counted(chased.requests, 'request')} about {counted(chased.cases, 'case')}, in "
        f"{counted(len(chased.files), 'list')}. The lists hold case identifiers: send them as you would patient data."
    )
    if chased.recorded_in is None:
        blocks.append("If you send them, run again with --record, so that the answers are counted as solicited.")
    # The paths stand on lines of their own and unwrapped, so that a terminal can open them.
    log = f"\nAdded to the log: {printable(chased.recorded_in)}" if chased.recorded_in else ""
    return f"{as_text(blocks)}\n\nLists: {printable(chased.folder)}{log}"


def _row(source: SourceChase) -> list[str]:
    after = "not known" if source.after_days is None else counted(source.after_days, "day")
    return [source.source, after, *map(number, (source.overdue, source.waiting, source.already_asked))]
