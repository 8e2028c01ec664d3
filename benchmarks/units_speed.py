"""How the CPU time of the feedback to units grows with cases and units: `python -m benchmarks.units_speed`."""

from time import process_time

from benchmarks.units_audit import Audit
from register.simulation import simulate
from results.units.feedback import unit_feedback

SIZES = ((800, 16), (12_650, 100), (126_500, 100), (126_500, 1000))
"""True cases a year, and units."""


def measure(cases_per_year: int, units: int) -> tuple[int, float]:
    """The notifications of four years, and the CPU seconds of the feedback for the last of them."""
    register = simulate(cases_per_year=cases_per_year, units=units, unit_spread=0.3, source_spread=0.4)
    audit = Audit.of(register)
    whole, start = audit.whole, process_time()
    unit_feedback(audit.cases, audit.period, whole, audit.settings)
    return len(register.notifications), process_time() - start


def main() -> None:
    measure(*SIZES[0])  # pays for the imports
    measured = [measure(*size) for size in SIZES]
    print("notifications  units  CPU seconds  times the first")
    for (_, units), (notifications, seconds) in zip(SIZES, measured, strict=True):
        print(f"{notifications:13,}  {units:5,}  {seconds:11.2f}  {seconds / measured[0][1]:15.1f}")


if __name__ == "__main__":
    main()
