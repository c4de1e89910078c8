slice_name: Open defects each day, coloured by the decision
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: day
  metrics: [Open]
  groupby: [outcome]
  stack: Stack
  sort_series_type: name
  sort_series_ascending: true
  y_axis_format: ',~f'
  rich_tooltip: true
  showTooltipPercentage: false
  showTooltipTotal: false
uuid: 1f7dbcc0-1440-59df-8808-8ebbce63a225
dataset_uuid: 4e106232-e33b-5cec-9c54-42d897f68564
version: 1.0.0
