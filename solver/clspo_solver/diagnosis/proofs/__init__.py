"""What the inputs alone prove about lateness. Nothing here looks at a schedule, so it holds for every legal one."""

from clspo_solver.diagnosis.proofs.obstacles import Obstacle, obstacles
from clspo_solver.diagnosis.proofs.shortages import MaterialShortage, Shortage, material_shortages, shortages

__all__ = ["MaterialShortage", "Obstacle", "Shortage", "material_shortages", "obstacles", "shortages"]
