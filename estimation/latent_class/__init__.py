"""Manrique-Vallier's Dirichlet-process mixture: classes of cases, within each of which sources are independent."""
