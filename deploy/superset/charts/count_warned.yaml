slice_name: With a warning
viz_type: big_number_total
params:
  viz_type: big_number_total
  metric: Warned
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: phase, operator: IN, comparator: [in_test, planned]}
  y_axis_format: ',.0f'
  header_font_size: 0.6
uuid: 9afeed6e-cb62-5708-a8af-021a0b951679
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
