"""The design methods: which equations are worked, in what order, on arrays of load cases."""
