"""Fitting a terminal to its history: the page, and what is kept once a fit is accepted."""
