"""Real members, computed by one recipe and set beside their measured strengths. docs/validation/real-members.md describes it."""
