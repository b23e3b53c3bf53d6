"""Studies behind `striation benchmark`: published results, convergence and speed."""
