"""Questions that take many runs: scatter, sweeps, inverse questions and inspection."""
