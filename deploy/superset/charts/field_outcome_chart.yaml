slice_name: 'The field: forecast on ship day, and found since'
viz_type: mixed_timeseries
params:
  viz_type: mixed_timeseries
  x_axis: release_label
  metrics: [Found in the field]
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: field_basis, operator: ==, comparator: history}
  seriesType: bar
  metrics_b: [High limit, Forecast, Low limit]
  adhoc_filters_b:
    - {expressionType: SIMPLE, clause: WHERE, subject: field_basis, operator: ==, comparator: history}
  seriesTypeB: scatter
  markerSizeB: 10
  xAxisLabelRotation: 45
  y_axis_format: ',.0f'
  y_axis_format_secondary: ',.0f'
  rich_tooltip: true
  showTooltipTotal: false
  showTooltipPercentage: false
uuid: d66a6b00-ff7d-55e2-ab76-a986e3f52b88
dataset_uuid: 4bdaf3e0-6754-5659-ac9e-713057f17901
version: 1.0.0
