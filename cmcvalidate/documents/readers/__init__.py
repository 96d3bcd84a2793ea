"""A reader for each format. Each gives the text as amended, and names what it cannot read."""
