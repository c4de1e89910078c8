slice_name: Ready
viz_type: big_number_total
params:
  viz_type: big_number_total
  metric: Ready
  adhoc_filters:
    - {expressionType: SIMPLE, clause: WHERE, subject: phase, operator: IN, comparator: [in_test, planned]}
  y_axis_format: ',.0f'
  header_font_size: 0.6
uuid: 7db90aa8-97e8-55a2-b3a6-88ce96fffedd
dataset_uuid: 39bcb096-4ead-5557-bb8c-938c3b684309
version: 1.0.0
