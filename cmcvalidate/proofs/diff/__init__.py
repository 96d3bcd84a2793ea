"""Works out what changed in meaning between two rulebooks."""
