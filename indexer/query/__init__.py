"""From query text to what an engine runs: text → `tree.Query` → `plan.Plan`."""
