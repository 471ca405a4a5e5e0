"""Panels that edit the study or follow a run."""
