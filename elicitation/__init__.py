"""The Django apps. Internal: the public Python interface is `calculations`."""

VERSION = "0.8.0"
