"""Sweeps, and what a design does when its hubs fail."""
