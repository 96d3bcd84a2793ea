"""What headings, titles and formats say of the figures that they stand over."""
