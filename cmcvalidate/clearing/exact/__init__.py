"""The search in exact arithmetic, over the shapes that it recognises in a model."""
