"""Reads and checks the settings that docs/running.md lists."""
