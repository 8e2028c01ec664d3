# Live births with anophthalmia or microphthalmia in England, 1988 to 1994. The counts are Table A1 of Armstrong,
# Busby and Dolk, Part 1 of the EUROCAT report "Using Capture-Recapture Methods to Ascertain Completeness of a
# Register" (2006). The row of zeros counts the cases known only to ophthalmologists and regional registers.
name: Anophthalmia register, England 1988–94 (EUROCAT 2006)
extract: anophthalmia.csv
layout: table
sources: [hosps, ped, genetics, distrs, other]
