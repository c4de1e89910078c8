"""Models as failure processes with a likelihood, and the measures of reliability that follow from one."""
