"""Results as Plotly figures, for the app, the exported page and notebooks."""

from smb_core.charts.experiment import regret_chart, switch_chart
from smb_core.charts.sweeps import scaling_chart, tuning_chart

__all__ = ["regret_chart", "scaling_chart", "switch_chart", "tuning_chart"]
