"""The templates, style and charts of the audit's HTML page."""
