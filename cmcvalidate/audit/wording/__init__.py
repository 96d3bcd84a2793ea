"""What a finding says, in the glossary's terms and never in a formula's names."""
