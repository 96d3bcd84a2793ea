"""Rule files, the glossary, versions and readings."""
