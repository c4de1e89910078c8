slice_name: Open defects by age and severity
viz_type: echarts_timeseries_bar
params:
  viz_type: echarts_timeseries_bar
  x_axis: age_band
  metrics: [Open]
  groupby: [severity_word]
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: is_open_defect, operator: ==, comparator: true}
  # Unturned labels would be left out where there are many bands.
  xAxisLabelRotation: 45
  show_value: true
  only_total: true
  stack: Stack
  sort_series_type: name
  sort_series_ascending: true
  y_axis_format: ',~f'
  rich_tooltip: true
  showTooltipPercentage: false
uuid: da451582-9760-54b1-bf77-66f78b32d921
dataset_uuid: cd780a6c-d005-56b1-a177-bcc3f6ca8e95
version: 1.0.0
