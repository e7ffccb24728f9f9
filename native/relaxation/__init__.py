"""The linear relaxation: a sparse dual simplex, exact cuts, and the propagator that infers from them."""
