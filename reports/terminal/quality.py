"""What was read, and the quality checks, in plain words."""

from intake.summary import Read
from register.quality import QualityResult
from reports.quality_page import excluded_sentence
from reports.terminal.blocks import Block, as_text
from reports.wording import counted


def read_sentence(read: Read) -> str:
    dated = f", dated {read.start} to {read.end}" if read.start else ""
    sources = ", ".join(f"{name} {cases:,}" for name, cases in read.sources.items())
    by_source = f" Cases by source: {sources}." if sources else ""
    return f"Read {counted(read.rows, 'row')} as {counted(read.cases, 'case')}{dated}.{by_source}"


def quality_text(quality: QualityResult) -> str:
    return as_text(quality_blocks(quality))


def quality_blocks(quality: QualityResult) -> list[Block]:
    failed = [check for check in quality.checks if not check.passed]
    verdict = f"{quality_verdict(quality)} {excluded_sentence(quality)}".strip()
    return [verdict, *(f"{check.severity.capitalize()}: {check.message}" for check in failed)]


def quality_verdict(quality: QualityResult) -> str:
    if not quality.passed:
        return "The extract failed a quality check, so it cannot be audited as it is."
    warnings = sum(check.severity == "warning" and not check.passed for check in quality.checks)
    verdict = "The extract passed the quality checks"
    verdict += f", with {warnings} warning{'s' * (warnings > 1)}." if warnings else "."
    return verdict + (f" Faulty rows set aside: {quality.set_aside:,}." if quality.set_aside else "")
