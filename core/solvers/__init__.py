"""One file an algorithm. Solvers propose groups; only `core.regret` may judge them."""
