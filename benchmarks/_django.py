"""Importing this lets a benchmark import the apps, with no database."""

import os

import django

os.environ.update(DJANGO_SETTINGS_MODULE="hra_site.settings", _HRA_STATELESS="1")
django.setup()
del os.environ["_HRA_STATELESS"]  # or a site that the benchmark starts would have no database either
