"""The pages of `ascertain open`: a thin front on the functions that the commands call."""
