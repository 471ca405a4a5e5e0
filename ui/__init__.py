"""The Qt application. Nothing here is public API."""
