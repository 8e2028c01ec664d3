"""The report for one unit. Every count here comes from a `ShownUnit`, and every word from a catalogue."""
