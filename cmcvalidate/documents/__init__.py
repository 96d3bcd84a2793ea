"""Word, PDF and Markdown to an outline, definitions and formula trees. It knows no rulebook."""
