"""The Django apps. Internal: the public Python interface is `calculations`."""

VERSION = "0.7.0"
