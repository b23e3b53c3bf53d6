"""Studies through the public interface: papers, measured lives, numerical error, cost and the audit."""
