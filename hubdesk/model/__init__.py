"""Inputs and results: frozen, and valid once built."""
