"""Writers: each turns a result into one format."""
