"""How work is carried out: steps, worker processes, deadlines, logs and fingerprints."""
