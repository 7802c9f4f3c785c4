"""The hierarchical task analysis as a box diagram, laid out once for the page, the report and files."""
