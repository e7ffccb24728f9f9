"""The linear relaxation: a dual simplex, exact cuts, and the propagator that infers from them."""
