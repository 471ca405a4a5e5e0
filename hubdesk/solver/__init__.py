"""Evaluation, enumeration and tabu search."""
