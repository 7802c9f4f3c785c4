"""An installation has no top level, so the site-wide folders go into the site's package. See also pyproject.toml."""

from setuptools import find_namespace_packages, setup

SITE_WIDE = {"hra_site.templates": "templates", "hra_site.static": "static"}

setup(
    packages=[*find_namespace_packages(include=["calculations*", "elicitation*", "hra_site*"]), *SITE_WIDE],
    package_dir=SITE_WIDE,
)
