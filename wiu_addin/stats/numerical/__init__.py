"""Distributions that have no closed form, and the tools that tabulate and invert them."""
